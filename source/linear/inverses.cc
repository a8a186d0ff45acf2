#include <imbibe/linear/factors.h>
#include <imbibe/linear/inverses.h>
#include <imbibe/linear/multigrid.h>

namespace imbibe
{
namespace
{
/// Up to this many nodes factorising is faster.
constexpr int most_nodes_to_factorise = 16000;

/// Unlike Gauss-Seidel's, this smoother is the same on any number of ranks.
constexpr Cycle cycle_on_nodes{Cycle::Smoother::chebyshev, 0.03};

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
    const Layout &layout = block_.layout();
    for (int row = 0; row < layout.partition().n_owned; ++row)
      inverse_diagonal_.local_element(row) = 1 / block_.values()[layout.entry(row, row)];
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
    const Layout &layout = block_.layout();
    SparseRows rows = layout.global_pattern();
    rows.values.assign(block_.values(), block_.values() + layout.n_entries());
    cycle_ = nullptr; // Its memory is needed.
    cycle_ = multigrid_on_rows(rows, cycle_on_nodes, layout.communicator());
  }

  void vmult(NodalVector &solution, const NodalVector &load) const override
  {
    cycle_(load.begin(), solution.begin());
  }

private:
  RowInverse cycle_;
};
} // namespace

Inverter::Inverter(const Layout &layout, bool many_solves)
{
  if (layout.n_nodes() > most_nodes_to_factorise * (many_solves ? 10 : 1))
    return;
  const SparseRows pattern = layout.global_pattern();
  ordering_ = std::make_shared<Ordering>(pattern.starts, pattern.columns, layout.communicator());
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
