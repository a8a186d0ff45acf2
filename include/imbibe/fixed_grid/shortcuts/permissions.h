#pragma once

#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
/// Those that are of use in a problem, and that all its physics and every process allow.
std::set<Shortcut> allowed_shortcuts(const GridProblem &problem);
} // namespace imbibe
