#include <imbibe/linear/multigrid.h>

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

class MlCycle
{
public:
  MlCycle(const SparseRows &rows, const Cycle &cycle, MPI_Comm communicator)
      : map_(-1, rows.size(), 0, Epetra_MpiComm(communicator)),
        matrix_(Copy, map_, rows.lengths<int>().data(), /* StaticProfile */ true)
  {
    for (int row = 0; row < rows.size(); ++row)
      matrix_.InsertGlobalValues(map_.GID(row), rows.starts[row + 1] - rows.starts[row],
                                 &rows.values[rows.starts[row]], &rows.columns[rows.starts[row]]);
    matrix_.FillComplete();

    dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
    settings.aggregation_threshold = cycle.least_coupling;
    if (cycle.smoother == Cycle::Smoother::gauss_seidel) {
      settings.smoother_type = "symmetric Gauss-Seidel";
      settings.smoother_sweeps = 1;
    }
    Teuchos::ParameterList list;
    std::unique_ptr<Epetra_MultiVector> modes;
    settings.set_parameters(list, modes, matrix_);
    list.set("coarse: max size", coarsest_size);
    cycle_.initialize(matrix_, list);
  }

  void apply(const double *load, double *solution) const
  {
    Epetra_Vector result(View, map_, solution);
    cycle_.trilinos_operator().ApplyInverse(Epetra_Vector(View, map_, const_cast<double *>(load)), result);
  }

private:
  Epetra_Map map_;
  Epetra_CrsMatrix matrix_;
  dealii::TrilinosWrappers::PreconditionAMG cycle_;
};
} // namespace

RowInverse multigrid_on_rows(const SparseRows &rows, const Cycle &cycle, MPI_Comm communicator)
{
  return [made = std::make_shared<MlCycle>(rows, cycle, communicator)](const double *load, double *solution) {
    made->apply(load, solution);
  };
}
} // namespace imbibe
