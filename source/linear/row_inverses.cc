#include <imbibe/linear/factors.h>
#include <imbibe/linear/row_inverses.h>

#include <deal.II/lac/trilinos_precondition.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>

namespace imbibe
{
namespace
{
/// One rank factorises the coarsest level while the others wait.
constexpr int coarsest_size = 300;

std::vector<int> lengths_of(const SparseRows &rows)
{
  std::vector<int> lengths(rows.size());
  for (int row = 0; row < rows.size(); ++row)
    lengths[row] = rows.starts[row + 1] - rows.starts[row];
  return lengths;
}

class RowMultigrid
{
public:
  RowMultigrid(const SparseRows &rows, MPI_Comm communicator)
      : map_(-1, rows.size(), 0, Epetra_MpiComm(communicator)),
        matrix_(Copy, map_, lengths_of(rows).data(), /* StaticProfile */ true), solution_(map_)
  {
    for (int row = 0; row < rows.size(); ++row)
      matrix_.InsertGlobalValues(map_.GID(row), rows.starts[row + 1] - rows.starts[row],
                                 &rows.values[rows.starts[row]], &rows.columns[rows.starts[row]]);
    matrix_.FillComplete();

    dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
    settings.aggregation_threshold = 0.02;
    settings.smoother_type = "symmetric Gauss-Seidel";
    settings.smoother_sweeps = 1;
    Teuchos::ParameterList list;
    std::unique_ptr<Epetra_MultiVector> modes;
    settings.set_parameters(list, modes, matrix_);
    list.set("coarse: max size", coarsest_size);
    cycle_.initialize(matrix_, list);
  }

  void solve(std::vector<double> &share)
  {
    cycle_.trilinos_operator().ApplyInverse(Epetra_Vector(View, map_, share.data()), solution_);
    std::copy_n(solution_.Values(), share.size(), share.begin());
  }

private:
  Epetra_Map map_;
  Epetra_CrsMatrix matrix_;
  Epetra_Vector solution_;
  dealii::TrilinosWrappers::PreconditionAMG cycle_;
};

} // namespace

RowInverse factorise_rows(const SparseRows &rows, MPI_Comm communicator)
{
  Factors factors(std::make_shared<Ordering>(rows.starts, rows.columns, communicator));
  factors.update(rows.values.data());
  return [factors](std::vector<double> &share) { factors.solve(share.data(), share.data(), false); };
}

RowInverse multigrid_on_rows(const SparseRows &rows, MPI_Comm communicator)
{
  const auto cycle = std::make_shared<RowMultigrid>(rows, communicator);
  return [cycle](std::vector<double> &share) { cycle->solve(share); };
}
} // namespace imbibe
