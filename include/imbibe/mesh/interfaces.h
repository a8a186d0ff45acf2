#pragma once

#include <imbibe/mesh/skeleton.h>

namespace imbibe
{
/// Makes cell sides run along the horizontal lines at these depths: vertices near a line move onto it, and
/// the sides that still cross it are split there.
void fit_interfaces(Skeleton &skeleton, const Front &front, const std::vector<double> &depths);
} // namespace imbibe
