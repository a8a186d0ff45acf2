#pragma once

#include <imbibe/fixed_grid/adaptivity/adaptive_grid.h>
#include <imbibe/phase_times.h>

namespace imbibe
{
/// The grid of a checkpoint that version 1.1 or 1.2 wrote at this time. Collective.
std::unique_ptr<AdaptiveGrid> grid_of_former_version(const Record &saved, double time,
                                                     const GridProblem &problem, MPI_Comm communicator,
                                                     PhaseTimes &times);

/// Its resting liquid, as it is saved now.
Record resting_of_former_version(const Record &saved, MPI_Comm communicator);
} // namespace imbibe
