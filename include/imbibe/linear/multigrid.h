#pragma once

#include <imbibe/linear/halo.h>

#include <functional>

// The matrix need not be symmetric. It is given as each rank's rows, with the columns' global numbers, and
// the ranks' rows follow one another. All is collective.
namespace imbibe
{
/// From this rank's share of a load to that of the solution, which must lie elsewhere.
using RowInverse = std::function<void(const double *load, double *solution)>;

/// Of algebraic multigrid, by smoothed aggregation.
struct Cycle
{
  enum class Smoother { chebyshev, gauss_seidel };

  Smoother smoother;
  double least_coupling; ///< Between two rows of an aggregate, as a share of their diagonals.
};

/// By ML or by MueLu, as the build has chosen.
RowInverse multigrid_on_rows(const SparseRows &rows, const Cycle &cycle, MPI_Comm communicator);
} // namespace imbibe
