#pragma once

#include <imbibe/app/case.h>

namespace imbibe
{
Parameters grid_parameters();

/// Given the rest of the case. Throws InputError, with the reason, for what the obstacle form cannot hold.
ObstacleProblem read_obstacle_problem(Settings &settings, const Case &input);
} // namespace imbibe
