#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>
#include <imbibe/linear/split_solver.h>

#include <functional>
#include <optional>
#include <vector>

namespace imbibe
{
/// Solves with a matrix of the cells' pattern, in the way that suits their geometry.
class CellSolver
{
public:
  /// The most rows that are factorised in three dimensions, where the fill is dear; and in two, the rest of
  /// Factorising.
  struct Habits
  {
    int most_rows_in_3d;
    int spare_layers;
    bool keeps_values;
  };

  /// The matrix and the core must outlive it. A column does not ask for the roles. Collective, like the next.
  CellSolver(const Cells &cells, const SparseRows &matrix, const std::function<Roles()> &roles, Habits habits,
             Core &core);

  /// Reduces the residual by at least the factor. Throws StageFailure.
  std::vector<double> solve(const std::vector<double> &load, double reduction);

  unsigned int most_steps = 0; ///< Of any solve so far.

private:
  const SparseRows &matrix_;
  std::optional<SplitSolver> split_;
};
} // namespace imbibe
