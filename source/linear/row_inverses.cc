#include <imbibe/collective.h>
#include <imbibe/linear/klu.h>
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

/// KLU takes columns, so it factorises the transpose.
class RowFactors
{
public:
  RowFactors(const SparseRows &rows, MPI_Comm communicator) : gather_(rows.size(), communicator)
  {
    std::vector<int> starts = gathered(lengths_of(rows), communicator);
    starts.insert(starts.begin(), 0);
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> columns = gathered(rows.columns, communicator);
    std::vector<double> values = gathered(rows.values, communicator);
    symbolic_.reset(trilinos_klu_analyze(gather_.total(), starts.data(), columns.data(), &settings_));
    check_klu(settings_);
    numeric_.reset(
        trilinos_klu_factor(starts.data(), columns.data(), values.data(), symbolic_.get(), &settings_));
    check_klu(settings_);
  }

  void solve(std::vector<double> &share)
  {
    gather_(share.data(), whole_);
    trilinos_klu_tsolve(symbolic_.get(), numeric_.get(), gather_.total(), 1, whole_.data(), &settings_);
    std::copy_n(whole_.begin() + gather_.own_start(), share.size(), share.begin());
  }

private:
  struct Free
  {
    void operator()(trilinos_klu_symbolic *symbolic) { trilinos_klu_free_symbolic(&symbolic, &settings); }
    void operator()(trilinos_klu_numeric *numeric) { trilinos_klu_free_numeric(&numeric, &settings); }

    trilinos_klu_common settings;
  };

  Gathering gather_;
  trilinos_klu_common settings_ = klu_settings();
  std::unique_ptr<trilinos_klu_symbolic, Free> symbolic_{nullptr, {settings_}};
  std::unique_ptr<trilinos_klu_numeric, Free> numeric_{nullptr, {settings_}};
  std::vector<double> whole_;
};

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

template <typename Solver>
RowInverse as_inverse(const SparseRows &rows, MPI_Comm communicator)
{
  return [solver = std::make_shared<Solver>(rows, communicator)](std::vector<double> &share) {
    solver->solve(share);
  };
}
} // namespace

RowInverse factorise_rows(const SparseRows &rows, MPI_Comm communicator)
{
  return as_inverse<RowFactors>(rows, communicator);
}

RowInverse multigrid_on_rows(const SparseRows &rows, MPI_Comm communicator)
{
  return as_inverse<RowMultigrid>(rows, communicator);
}
} // namespace imbibe
