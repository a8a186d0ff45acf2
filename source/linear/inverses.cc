#include <imbibe/linear/factors.h>
#include <imbibe/linear/inverses.h>

#include <deal.II/lac/trilinos_precondition.h>

namespace imbibe
{
namespace
{
/// Up to this many nodes factorising is faster.
constexpr int most_nodes_to_factorise = 16000;

class Exact : public Inverse
{
public:
  Exact(const Block &block, std::shared_ptr<const Ordering> ordering)
      : block_(block), factors_(std::move(ordering))
  {}

  void update() override { factors_.update(block_.values()); }

  void vmult(NodalVector &solution, const NodalVector &load) const override
  {
    factors_.solve(load.begin(), solution.begin(), true);
  }
  void solve(NodalVector &solution, const NodalVector &load, double /*reduction*/) const override
  {
    vmult(solution, load);
  }

private:
  const Block &block_;
  Factors factors_;
};

class Iterative : public Inverse
{
public:
  explicit Iterative(const Block &block) : block_(block) {}

  void solve(NodalVector &solution, const NodalVector &load, double reduction) const override
  {
    conjugate_gradients(block_, solution, load, *this, 0, reduction);
  }

protected:
  const Block &block_;
};

/// Scaled by its diagonal, a mass matrix has a condition number of about 6 on any mesh.
class Jacobi : public Iterative
{
public:
  explicit Jacobi(const Block &block) : Iterative(block), inverse_diagonal_(block.layout().zeros()) {}

  void update() override
  {
    Epetra_Vector diagonal = block_.layout().view(inverse_diagonal_);
    block_.matrix().ExtractDiagonalCopy(diagonal);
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
  using Iterative::Iterative;

  void update() override
  {
    dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
    settings.aggregation_threshold = 0.03;
    cycle_.clear();
    cycle_.initialize(block_.matrix(), settings);
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override { cycle_.vmult(solution, load); }

private:
  dealii::TrilinosWrappers::PreconditionAMG cycle_;
};
} // namespace

Inverter::Inverter(const Layout &layout, bool many_solves)
{
  if (layout.graph().NumGlobalRows() > most_nodes_to_factorise * (many_solves ? 10 : 1))
    return;
  std::vector<int> starts(layout.partition().n_owned + 1, layout.n_entries());
  for (int row = 0; row < layout.partition().n_owned; ++row)
    starts[row] = layout.row_start(row);
  std::vector<int> columns(layout.n_entries());
  for (int entry = 0; entry < layout.n_entries(); ++entry)
    columns[entry] = layout.partition().nodes[layout.column(entry)];
  ordering_ = std::make_shared<Ordering>(starts, columns, layout.communicator());
}

std::unique_ptr<Inverse> Inverter::for_mass(const Block &block) const
{
  if (is_exact())
    return std::make_unique<Exact>(block, ordering_);
  return std::make_unique<Jacobi>(block);
}

std::unique_ptr<Inverse> Inverter::for_laplacian(const Block &block) const
{
  if (is_exact())
    return std::make_unique<Exact>(block, ordering_);
  return std::make_unique<Multigrid>(block);
}
} // namespace imbibe
