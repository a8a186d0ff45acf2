#include <imbibe/errors.h>
#include <imbibe/linear/inverses.h>

#include <deal.II/lac/trilinos_precondition.h>

#include <Amesos_Klu.h>
#include <Epetra_LinearProblem.h>

namespace imbibe
{
namespace
{
/// Up to this many nodes factorising is faster.
constexpr int most_nodes_to_factorise = 8000;

class Factors : public Inverse
{
public:
  explicit Factors(const Block &block)
      : layout_(block.layout()), solution_(layout_.zeros()), load_(layout_.zeros()),
        solution_view_(layout_.view(solution_)), load_view_(layout_.view(load_)),
        problem_(const_cast<Epetra_CrsMatrix *>(&block.matrix()), &solution_view_, &load_view_),
        klu_(problem_)
  {
    if (klu_.SymbolicFactorization() != 0 || klu_.NumericFactorization() != 0)
      throw StageFailure("the flow's matrix is singular");
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override
  {
    std::copy(load.begin(), load.end(), load_.begin());
    klu_.Solve();
    std::copy(solution_.begin(), solution_.end(), solution.begin());
  }

  void solve(NodalVector &solution, const NodalVector &load, double /*reduction*/) const override
  {
    vmult(solution, load);
  }

private:
  const Layout &layout_;
  NodalVector solution_;
  mutable NodalVector load_;
  Epetra_Vector solution_view_;
  Epetra_Vector load_view_;
  Epetra_LinearProblem problem_;
  mutable Amesos_Klu klu_;
};
class Iterative : public Inverse
{
public:
  explicit Iterative(const Block &block) : block_(block) {}

  void solve(NodalVector &solution, const NodalVector &load, double reduction) const override
  {
    conjugate_gradients(block_, solution, load, *this, reduction * load.l2_norm());
  }

private:
  const Block &block_;
};

/// Scaled by its diagonal, a mass matrix has a condition number of about 6 on any mesh.
class Jacobi : public Iterative
{
public:
  explicit Jacobi(const Block &block) : Iterative(block), inverse_diagonal_(block.layout().zeros())
  {
    Epetra_Vector diagonal = block.layout().view(inverse_diagonal_);
    block.matrix().ExtractDiagonalCopy(diagonal);
    diagonal.Reciprocal(diagonal);
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override
  {
    std::transform(load.begin(), load.end(), inverse_diagonal_.begin(), solution.begin(),
                   std::multiplies<>());
  }

private:
  NodalVector inverse_diagonal_;
};

class Multigrid : public Iterative
{
public:
  explicit Multigrid(const Block &block) : Iterative(block)
  {
    dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
    settings.aggregation_threshold = 0.03;
    cycle_.initialize(block.matrix(), settings);
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override { cycle_.vmult(solution, load); }

private:
  dealii::TrilinosWrappers::PreconditionAMG cycle_;
};

template <typename ForLarge>
std::unique_ptr<Inverse> invert(const Block &block, bool many_solves)
{
  if (block.matrix().NumGlobalRows() <= most_nodes_to_factorise * (many_solves ? 20 : 1))
    return std::make_unique<Factors>(block);
  return std::make_unique<ForLarge>(block);
}
} // namespace

std::unique_ptr<Inverse> invert_mass(const Block &block, bool many_solves)
{
  return invert<Jacobi>(block, many_solves);
}

std::unique_ptr<Inverse> invert_laplacian(const Block &block, bool many_solves)
{
  return invert<Multigrid>(block, many_solves);
}
} // namespace imbibe
