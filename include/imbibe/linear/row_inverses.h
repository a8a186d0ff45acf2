#pragma once

#include <imbibe/linear/halo.h>

#include <functional>

// Inverses of a matrix that need not be symmetric, given as each rank's rows with the columns' global
// numbers. The ranks' rows follow one another. All is collective.
namespace imbibe
{
/// Replaces this rank's share of a load by that of the solution.
using RowInverse = std::function<void(std::vector<double> &)>;

/// Exact; every rank factorises the whole matrix. Throws StageFailure if it is singular.
RowInverse factorise_rows(const SparseRows &rows, MPI_Comm communicator);

/// One cycle of algebraic multigrid.
RowInverse multigrid_on_rows(const SparseRows &rows, MPI_Comm communicator);
} // namespace imbibe
