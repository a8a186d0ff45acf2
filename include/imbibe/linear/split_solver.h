#pragma once

#include <imbibe/linear/factors.h>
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

/// The rows that are factorised or given to multigrid. Setting one up takes longer than solving with it, so a
/// multigrid serves the next matrices of the same pattern too, for as long as they are much the same.
struct Core
{
  std::vector<int> rows;
  std::vector<double> diagonal; ///< Of every own row, per unit of the potential; 0 outside the core.
  RowInverse inverse;
  std::shared_ptr<Factors> factors =
      nullptr; ///< If they are the inverse. Their ordering serves while the rows do.
};

/// Solves a system in which many unknowns, such as those of dry cells, hardly act on the others. Only the
/// rest, the core, is factorised or given to multigrid. Sweeps take care of the passive ones, and GMRES of
/// what is left.
class SplitSolver
{
public:
  /// The arguments must outlive it. The core is an earlier matrix's, or empty. Collective.
  SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles, int most_to_factorise,
              Core &core, bool spares_rows = true);

  /// Reduces the residual by the factor. Returns the number of steps. Collective; throws StageFailure.
  unsigned int solve(std::vector<double> &solution, const std::vector<double> &load, double reduction) const;

private:
  void factorise();
  void widen();
  std::vector<double> scaled_diagonal() const;
  SparseRows core_rows() const;
  double remainder(int row, const double *load, const std::vector<double> &solution) const;
  void sweep(const double *load, std::vector<double> &solution) const;
  void precondition(const double *load, std::vector<double> &solution) const;

  const SparseRows &matrix_;
  const Halo &halo_;
  Core &core_;
  std::vector<double> scales_; ///< Of the rows held; 0 for those that the core should not have.
  std::vector<int> passive_;
};
} // namespace imbibe
