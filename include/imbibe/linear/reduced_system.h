#pragma once

#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>

namespace imbibe
{
/// A symmetric positive definite matrix with some unknowns cut out, solved by CG with algebraic multigrid.
class ReducedSystem
{
public:
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  /// The flags are those of the owned rows.
  void reinit(const dealii::TrilinosWrappers::SparseMatrix &whole, const std::vector<bool> &is_kept);

  /// Stops when the residual is below the goal, or has fallen by the reduction. Returns the number of steps.
  unsigned int solve(Vector &solution, const Vector &load, double goal, double reduction) const;

private:
  dealii::TrilinosWrappers::SparseMatrix matrix_;
  dealii::TrilinosWrappers::PreconditionAMG multigrid_;
};
} // namespace imbibe
