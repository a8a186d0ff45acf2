#pragma once

#include <imbibe/mesh/skeleton.h>
#include <imbibe/mesh/spines.h>

namespace imbibe
{
/// Fills the strips between neighbouring spines with blocks and wedges.
Skeleton fill_strips(const Front &front, std::vector<Spine> spines);
} // namespace imbibe
