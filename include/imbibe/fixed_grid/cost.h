#pragma once

#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
/// The most at any time, for a wetted region of this depth, to within a factor of about three.
double estimated_unknowns(const GridProblem &problem, double depth);

/// Of a whole pattern with its error estimate, as roughly.
struct PatternCost
{
  double unknowns = 0;
  double bytes = 0;   ///< Over all ranks, without the libraries.
  double seconds = 0; ///< On one core.
};

PatternCost estimated_cost(const GridProblem &problem, double depth, double end_time);
} // namespace imbibe
