#include <imbibe/fixed_grid/mesh/cell_solver.h>
#include <imbibe/linear/tridiagonal.h>

namespace imbibe
{
CellSolver::CellSolver(const Cells &cells, const SparseRows &matrix, const std::function<Roles()> &roles,
                       Habits habits, Core &core)
    : matrix_(matrix)
{
  constexpr int most_rows_in_2d = 30000;
  if (!cells.domain.is_column())
    split_.emplace(matrix, cells.halo, roles(),
                   cells.domain.is_3d()
                       ? Factorising{habits.most_rows_in_3d, 0}
                       : Factorising{most_rows_in_2d, habits.spare_layers, habits.keeps_values, true},
                   core);
}

std::vector<double> CellSolver::solve(const std::vector<double> &load, double reduction)
{
  if (!split_)
    return solve_tridiagonal(matrix_, load);
  std::vector<double> solution;
  most_steps = std::max(most_steps, split_->solve(solution, load, reduction));
  return solution;
}
} // namespace imbibe
