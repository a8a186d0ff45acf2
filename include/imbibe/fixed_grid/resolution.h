#pragma once

#include <imbibe/fixed_grid/time/solution.h>

// A coarser run can give the same result by chance. What the cells can tell at best does not rest on chance.
namespace imbibe
{
/// The relative error of any result.
double least_relative_error(const GridControls &controls);

/// Those of some columns, in the run's units. A column may have several. Collective.
Row least_errors(const GridSolution &solution, const GridState &state, const GridProblem &problem,
                 const Scales &scales);
} // namespace imbibe
