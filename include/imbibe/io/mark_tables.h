#pragma once

#include <imbibe/fixed_grid/time/grid_stepper.h>

namespace imbibe
{
/// A pattern's mark.csv and outline.csv. Collective; the outline is only on the root.
Tables mark_tables(const GridSolution &solution, const GridState &state, const GridProblem &problem,
                   const Scales &scales);
} // namespace imbibe
