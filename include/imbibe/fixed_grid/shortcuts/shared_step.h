#pragma once

#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
/// The longest step within which a pattern's drops may land; 0 if each needs a step to begin with it.
double shared_step(const GridProblem &problem);
} // namespace imbibe
