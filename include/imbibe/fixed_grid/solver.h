#pragma once

#include <imbibe/fixed_grid/grid.h>
#include <imbibe/phase_times.h>

namespace imbibe
{
struct GridResult
{
  double time = 0;
  double wetted_volume = 0;
  double absorbed = 0;
  double influx = 0;
  FrontMeasures front;
  double contrast = 1; ///< The medium's largest, within one wet cell.
  std::size_t cells = 0;
  std::size_t unknowns = 0;
  unsigned int iterations = 0; ///< Of CG, to reduce a residual by 1e-10 on the finest grid.
};

template <int dim>
struct GridSolution
{
  std::unique_ptr<Grid<dim>> grid;
  GridResult result;
};

/// The wetted region at a time after a dry start, or at the earlier time when it has absorbed the given
/// volume. No other time is needed for it. Collective; throws RunFailure.
template <int dim>
GridSolution<dim> solve_obstacle(const ObstacleProblem &problem, double time, double most_absorbed,
                                 MPI_Comm communicator, PhaseTimes &times);

} // namespace imbibe
