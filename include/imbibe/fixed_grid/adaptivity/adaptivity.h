#pragma once

#include <imbibe/fixed_grid/shortcuts/focus.h>

// Adapting the grid to the liquid. All is collective.
namespace imbibe
{
/// A coarse one that sees the pools' edges, for liquid that will get about this deep.
std::unique_ptr<Grid> dry_grid(const GridProblem &problem, const std::vector<GridPool> &pools, double depth,
                               MPI_Comm communicator);

/// Saturated behind an axisymmetric front, given from the contact line to the tip, and holding just this much
/// liquid.
std::unique_ptr<Grid> wet_grid(const GridProblem &problem, const std::vector<GridPool> &pools,
                               const std::vector<Point> &front, double liquid, MPI_Comm communicator);

/// Before a step: refines ahead of the front and coarsens behind it.
void follow_front(Grid &grid, const std::vector<GridPool> &pools, Interval step, const GridProblem &problem);

/// After a solve: refines by one level where its front lies in cells that are too coarse, or makes room for
/// it. Returns false if there was no need.
bool refine_for_guess(Grid &grid, const std::vector<GridPool> &pools, Interval step, int round,
                      const GridProblem &problem);
} // namespace imbibe
