#pragma once

#include <imbibe/fixed_grid/controls.h>
#include <imbibe/fixed_grid/mesh/domain.h>

namespace imbibe
{
/// What a sheet's outline and regions ask of a leaf, wherever the liquid is. On the lattice.
double size_in_sheet(const Leaf &leaf, const Domain &domain, const GridControls &controls);
} // namespace imbibe
