#pragma once

#include <imbibe/fit/problem.h>

namespace imbibe
{
/// Refuses readings that are too few, that the case does not give, or that no values of it could. Throws
/// InputError.
void check_data(const FitProblem &problem, const InputTable &table);

/// Throws RunFailure if the first guess misses a column by so much that a unit must be wrong.
void check_magnitudes(const FitProblem &problem, const Vector &predicted);
} // namespace imbibe
