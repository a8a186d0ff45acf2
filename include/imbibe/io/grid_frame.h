#pragma once

#include <imbibe/fixed_grid/time/grid_stepper.h>
#include <imbibe/io/vtu.h>

#include <filesystem>

namespace imbibe
{
using GridFrame = Frame<float>;

/// Of this rank's cells. Collective.
GridFrame grid_frame(const GridSolution &solution, double time, const GridProblem &problem,
                     const Scales &scales);
} // namespace imbibe
