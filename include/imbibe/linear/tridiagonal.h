#pragma once

#include <imbibe/linear/halo.h>

namespace imbibe
{
/// Solves with a whole matrix whose rows have entries only beside the diagonal. It does not pivot, which a
/// matrix of conserved flows does not need.
std::vector<double> solve_tridiagonal(const SparseRows &matrix, std::vector<double> load);
} // namespace imbibe
