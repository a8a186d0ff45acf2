#include <imbibe/linear/multigrid.h>

#include <MueLu_CreateTpetraPreconditioner.hpp>
#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_Vector.hpp>

namespace imbibe
{
namespace
{
using TpetraMatrix = Tpetra::CrsMatrix<double>;
using TpetraVector = Tpetra::Vector<double>;
using TpetraMap = TpetraMatrix::map_type;

Teuchos::RCP<Tpetra::Operator<double>> matrix_of(const SparseRows &rows,
                                                 const Teuchos::RCP<const TpetraMap> &map)
{
  const std::vector<std::size_t> lengths = rows.lengths<std::size_t>();
  const auto matrix = Teuchos::rcp(new TpetraMatrix(map, Teuchos::arrayViewFromVector(lengths)));
  std::vector<TpetraMap::global_ordinal_type> columns;
  for (int row = 0; row < rows.size(); ++row) {
    columns.assign(rows.columns.begin() + rows.starts[row], rows.columns.begin() + rows.starts[row + 1]);
    matrix->insertGlobalValues(map->getGlobalElement(row), static_cast<int>(columns.size()),
                               &rows.values[rows.starts[row]], columns.data());
  }
  matrix->fillComplete();
  return matrix;
}

Teuchos::ParameterList parameters_of(const Cycle &cycle)
{
  Teuchos::ParameterList list;
  list.set("verbosity", "none");

  list.set("aggregation: drop tol", cycle.least_coupling);
  Teuchos::ParameterList &smoother = list.sublist("smoother: params");
  if (cycle.smoother == Cycle::Smoother::gauss_seidel) {
    list.set("smoother: type", "RELAXATION");
    smoother.set("relaxation: type", "Symmetric Gauss-Seidel");
  } else {
    list.set("smoother: type", "CHEBYSHEV");
    smoother.set("chebyshev: degree", 2);

    smoother.set("chebyshev: ratio eigenvalue", 10.);
  }
  // On several ranks, Trilinos 13.2's direct solver for the coarsest level stalls the iteration.
  list.set("coarse: max size", 50);
  list.set("coarse: type", "RELAXATION");
  list.sublist("coarse: params")
      .set("relaxation: type", "Symmetric Gauss-Seidel")
      .set("relaxation: use l1", true)
      .set("relaxation: sweeps", 8);
  return list;
}

class MueLuCycle
{
public:
  MueLuCycle(const SparseRows &rows, const Cycle &cycle, MPI_Comm communicator)
      : map_(new TpetraMap(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), rows.size(), 0,
                           Teuchos::rcp(new Teuchos::MpiComm<int>(communicator)))),
        load_(map_), solution_(map_), size_(rows.size())
  {
    Teuchos::ParameterList list = parameters_of(cycle);
    cycle_ = MueLu::CreateTpetraPreconditioner(matrix_of(rows, map_), list);
  }

  void apply(const double *load, double *solution)
  {
    std::copy_n(load, size_, load_.getDataNonConst().get());
    cycle_->apply(load_, solution_);
    std::copy_n(solution_.getData().get(), size_, solution);
  }

private:
  Teuchos::RCP<const TpetraMap> map_;
  TpetraVector load_;
  TpetraVector solution_;
  int size_;
  Teuchos::RCP<Tpetra::Operator<double>> cycle_;
};
} // namespace

RowInverse multigrid_on_rows(const SparseRows &rows, const Cycle &cycle, MPI_Comm communicator)
{
  return [made = std::make_shared<MueLuCycle>(rows, cycle, communicator)](
             const double *load, double *solution) { made->apply(load, solution); };
}
} // namespace imbibe
