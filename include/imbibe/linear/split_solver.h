#pragma once

#include <imbibe/linear/row_inverses.h>

namespace imbibe
{
/// How each of a rank's own unknowns acts on the others.
struct Roles
{
  /// Whether it acts on them at all, to speak of.
  std::vector<char> is_coupled;

  /// Where it acts mainly by diffusion, the change in the diffusing potential for a unit change in it; else
  /// 0.
  std::vector<double> potential_slopes;

  /// Otherwise it acts on those later in this order.
  const std::vector<int> &order;
};

/// Solves a system in which many unknowns, such as those of dry cells, hardly act on the others. Only the
/// rest, the core, is factorised or given to multigrid. Sweeps take care of the passive ones, and GMRES of
/// what is left.
class SplitSolver
{
public:
  /// The arguments must outlive it. Collective.
  SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles, int most_to_factorise);

  /// Reduces the residual by the factor. Returns the number of steps. Collective; throws StageFailure.
  unsigned int solve(std::vector<double> &solution, const std::vector<double> &load, double reduction) const;

private:
  SparseRows core_rows(const std::vector<double> &scales);
  double remainder(int row, const double *load, const std::vector<double> &solution) const;
  void sweep(const double *load, std::vector<double> &solution) const;
  void precondition(const double *load, std::vector<double> &solution) const;

  const SparseRows &matrix_;
  const Halo &halo_;
  std::vector<int> core_;
  std::vector<double> core_scales_;
  std::vector<int> passive_;
  RowInverse core_inverse_;
};
} // namespace imbibe
