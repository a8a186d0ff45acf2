#pragma once

#include <imbibe/fixed_grid/fields/grid.h>

#include <map>

namespace imbibe
{
/// A closed line in the surface, with the mark on its left.
using Loop = std::vector<std::array<double, 2>>;

/// How much of each square of a chequered plane is covered, by its two indices.
using Plan = std::map<std::array<int, 2>, double>;

/// Where the plan is half covered, in units of a square's side. A square's share places the line within it.
std::vector<Loop> outline_of(const Plan &plan);

/// The outline of all the liquid as it is seen from above, to a fraction of a cell at the front. Only the
/// root gets it. Collective.
std::vector<Loop> mark_of(const Field &field, const GridMeasures &measures, const GridProblem &problem);

struct MarkMeasures
{
  double area = 0;
  double perimeter = 0;
  double mean_bleed = 0; ///< From the drops to the outline.
  double largest_bleed = 0;
};

MarkMeasures measure(const std::vector<Loop> &outline, const DrawingArea &drops);
} // namespace imbibe
