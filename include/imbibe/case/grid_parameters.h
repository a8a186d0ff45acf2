#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
Parameters grid_parameters();

/// Given the rest of the case, to whose warnings it adds. Throws InputError, with the reason, for what the
/// obstacle form cannot hold.
ObstacleProblem read_obstacle_problem(Settings &settings, Case &input);
} // namespace imbibe
