#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>

namespace imbibe
{
/// Where a quantity falls, or rises, to both sides.
struct Band
{
  double width = Range::unbounded;
  double height = 0;
};

/// The band that each own cell lies in, if that is at least so high, given the quantity's rise along each
/// link. Only those of less than some twenty cells are seen. Collective.
std::vector<Band> bands_in(const Cells &cells, const std::vector<double> &rises, double least_height);
} // namespace imbibe
