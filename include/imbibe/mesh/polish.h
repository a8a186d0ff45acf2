#pragma once

#include <imbibe/mesh/sizes.h>
#include <imbibe/mesh/skeleton.h>

namespace imbibe
{
/// Mends the places where spines alone give cells that are too large or badly shaped: around the drawing
/// area's edge, where spines fan out, and where they graze the front. Good cells are left as they are.
void polish(Skeleton &skeleton, const CellSizes &sizes);
} // namespace imbibe
