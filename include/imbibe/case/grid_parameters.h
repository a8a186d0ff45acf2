#pragma once

#include <imbibe/case/case.h>
#include <imbibe/model/pattern.h>

namespace imbibe
{
Parameters grid_parameters();

/// Of a case that starts on the grid, given its physics and any pattern of drops. It sets the case's start
/// too, and adds to its warnings. Throws InputError.
GridProblem read_grid_problem(Settings &settings, Case &input, const DropPattern &pattern);

/// For a tracked case to go on with.
GridProblem fallback_problem(const Case &input);
} // namespace imbibe
