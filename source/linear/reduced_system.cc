#include <imbibe/errors.h>
#include <imbibe/linear/heedful_control.h>
#include <imbibe/linear/reduced_system.h>

#include <deal.II/lac/solver_cg.h>

#include <Epetra_Import.h>
#include <Epetra_Vector.h>

namespace imbibe
{
void ReducedSystem::reinit(const dealii::TrilinosWrappers::SparseMatrix &whole,
                           const std::vector<bool> &is_kept)
{
  multigrid_.clear();
  matrix_.copy_from(whole);
  const Epetra_CrsMatrix &matrix = matrix_.trilinos_matrix();
  Epetra_Vector kept_rows(matrix.DomainMap());
  for (int row = 0; row < kept_rows.MyLength(); ++row)
    kept_rows[row] = is_kept[row] ? 1 : 0;
  Epetra_Vector kept_columns(matrix.ColMap());
  kept_columns.Import(kept_rows, Epetra_Import(matrix.ColMap(), matrix.DomainMap()), Insert);

  for (int row = 0; row < matrix.NumMyRows(); ++row) {
    int length = 0;
    double *values = nullptr;
    int *columns = nullptr;
    matrix.ExtractMyRowView(row, length, values, columns);
    const int diagonal = matrix.LCID(matrix.GRID64(row));
    for (int k = 0; k < length; ++k)
      values[k] *= columns[k] == diagonal ? 1 : kept_rows[row] * kept_columns[columns[k]];
  }

  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
  settings.aggregation_threshold = 0.02;
  multigrid_.initialize(matrix_, settings);
}

unsigned int ReducedSystem::solve(Vector &solution, const Vector &load, double goal, double reduction) const
{
  HeedfulControl control(2000, goal, reduction);
  dealii::PrimitiveVectorMemory<Vector> memory;
  try {
    dealii::SolverCG<Vector>(control, memory).solve(matrix_, solution, load, multigrid_);
  } catch (const dealii::SolverControl::NoConvergence &) {
    throw RunFailure("the grid's linear solver does not converge");
  }
  return control.last_step();
}
} // namespace imbibe
