#include <imbibe/errors.h>
#include <imbibe/flow/inverses.h>

#include <Amesos_Klu.h>
#include <Epetra_LinearProblem.h>

namespace imbibe
{
namespace
{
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

private:
  const Layout &layout_;
  NodalVector solution_;
  mutable NodalVector load_;
  Epetra_Vector solution_view_;
  Epetra_Vector load_view_;
  Epetra_LinearProblem problem_;
  mutable Amesos_Klu klu_;
};
} // namespace

std::unique_ptr<Inverse> factorise(const Block &block)
{
  return std::make_unique<Factors>(block);
}
} // namespace imbibe
