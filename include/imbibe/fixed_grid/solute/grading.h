#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>

namespace imbibe
{
/// The own cells' sizes, lowered until they take so many cells to double. No cell is lowered to a size above
/// its limit. Collective.
std::vector<double> graded(std::vector<double> sizes, double margin, const std::vector<double> &limits,
                           const Cells &cells);
} // namespace imbibe
