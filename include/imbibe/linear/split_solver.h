#pragma once

#include <imbibe/linear/factors.h>
#include <imbibe/linear/multigrid.h>
#include <imbibe/linear/shallow_core.h>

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

  /// Otherwise it acts on those after it, or on those before it.
  bool acts_backwards = false;

  /// Whether the diffusing unknowns are the potential itself, so that their rows are symmetric.
  bool is_symmetric = false;
};

/// The rows that are factorised or given to multigrid. Setting one up takes longer than solving with it, so
/// it serves the next matrices of the same pattern too, for as long as they are much the same.
struct Core
{
  std::vector<int> rows;
  std::vector<double> diagonal; ///< Of every own row, per unit of the potential; 0 outside the core.
  RowInverse inverse;
  std::shared_ptr<Factors> factors =
      nullptr;                  ///< If they are the inverse. Their ordering serves while the rows do.
  bool needs_multigrid = false; ///< Once a ShallowCore has not served.
  bool needs_factors = false;   ///< Once a multigrid has not.
};

/// Ordering a matrix and finding its factors' pattern cost twice what their values do. So a core may have
/// some layers of rows to spare, and is kept for as long as it holds all that are coupled.
struct Factorising
{
  int most_rows;
  int spare_layers;
  bool keeps_values = true;    ///< While they are much the same. That pays unless the solve must be exact.
  bool is_last_resort = false; ///< Whether more rows are factorised too, where multigrid falters.
};

/// Solves a system in which many unknowns, such as those of dry cells, hardly act on the others. Only the
/// rest, the core, is factorised, iterated on or given to multigrid. Sweeps take care of the passive ones,
/// and GMRES of what is left.
class SplitSolver
{
public:
  /// The arguments must outlive it. The core is an earlier matrix's, or empty. Collective.
  SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles, Factorising factorising,
              Core &core);

  /// Reduces the residual by the factor. Returns the number of steps. Collective; throws StageFailure.
  unsigned int solve(std::vector<double> &solution, const std::vector<double> &load, double reduction);

private:
  void factorise();
  void widen(int spare_layers);
  void invert_large_core();
  void replace_multigrid();
  void list_passive_rows(const std::vector<double> &in_core);
  std::optional<unsigned int> solve_shallow(std::vector<double> &solution, const std::vector<double> &load,
                                            double goal) const;
  unsigned int solve_by_gmres(std::vector<double> &solution, const std::vector<double> &load, double goal,
                              unsigned int most_steps) const;
  double passive_residual(const std::vector<double> &load, const std::vector<double> &solution) const;
  std::vector<double> scaled_diagonal() const;
  SparseRows core_rows() const;
  double remainder(int row, const double *load, const std::vector<double> &solution) const;
  void sweep(const double *load, std::vector<double> &solution) const;
  void precondition(const double *load, std::vector<double> &solution) const;

  const SparseRows &matrix_;
  const Halo &halo_;
  bool acts_backwards_;
  Factorising factorising_;
  Core &core_;
  bool has_old_multigrid_ = false;
  std::optional<ShallowCore> shallow_;
  std::vector<double> scales_; ///< Of the rows held; 0 for those that the core should not have.
  std::vector<int> passive_;
};
} // namespace imbibe
