#pragma once

#include <imbibe/errors.h>
#include <imbibe/linear/heedful_control.h>
#include <imbibe/linear/sparse.h>

#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/solver_gmres.h>

namespace imbibe
{
/// Solves with a symmetric positive definite block, which must outlive it.
class Inverse
{
public:
  virtual ~Inverse() = default;

  /// Takes in the block's present values. Collective; throws StageFailure.
  virtual void update() = 0;

  /// A fixed approximation of the inverse, to precondition with.
  virtual void vmult(NodalVector &solution, const NodalVector &load) const = 0;

  /// Reduces the residual by the given factor, at least.
  virtual void solve(NodalVector &solution, const NodalVector &load, double reduction) const = 0;
};

struct Ordering;

/// Makes the inverses of one layout's blocks. Small blocks are factorised, all in the same order, and are
/// then solved exactly; large ones are solved by preconditioned iteration.
class Inverter
{
public:
  /// Factors pay up to a larger size when they serve hundreds of solves, as they do without stabilisation.
  Inverter(const Layout &layout, bool many_solves);

  bool is_exact() const { return ordering_ != nullptr; }

  std::unique_ptr<Inverse> for_mass(const Block &block) const;
  std::unique_ptr<Inverse> for_laplacian(const Block &block) const;

private:
  std::shared_ptr<const Ordering> ordering_;
};

/// Gives a function the interface that deal.II's solvers call.
template <typename Function>
struct Operator
{
  Function vmult;
};
template <typename Function>
Operator(Function) -> Operator<Function>;

/// From a zero start, until the residual is below the goal or has fallen by the reduction. Returns the number
/// of steps; throws StageFailure if they do not converge.
template <typename Solver, typename Matrix, typename Preconditioner, typename... Options>
unsigned int iterate(const Matrix &matrix, NodalVector &solution, const NodalVector &load,
                     const Preconditioner &preconditioner, double goal, double reduction,
                     unsigned int most_steps, const Options &...options)
{
  HeedfulControl control(most_steps, goal, reduction);
  dealii::PrimitiveVectorMemory<NodalVector> memory; // the default pool would outlive a sweep's communicators
  solution = 0;
  try {
    Solver(control, memory, options...).solve(matrix, solution, load, preconditioner);
  } catch (const dealii::SolverControl::NoConvergence &) {
    throw StageFailure("the flow's linear solver does not converge");
  }
  return control.last_step();
}

template <typename Matrix, typename Preconditioner>
unsigned int conjugate_gradients(const Matrix &matrix, NodalVector &solution, const NodalVector &load,
                                 const Preconditioner &preconditioner, double goal, double reduction)
{
  // Without stabilisation the count grows with the mesh; with it, a few tens suffice.
  return iterate<dealii::SolverCG<NodalVector>>(matrix, solution, load, preconditioner, goal, reduction,
                                                5000);
}

constexpr unsigned int most_gmres_steps = 500;

/// GMRES, for a matrix that is not quite symmetric.
template <typename Matrix, typename Preconditioner>
unsigned int minimal_residuals(const Matrix &matrix, NodalVector &solution, const NodalVector &load,
                               const Preconditioner &preconditioner, double goal, double reduction,
                               unsigned int most_steps = most_gmres_steps)
{
  using Solver = dealii::SolverGMRES<NodalVector>;
  Solver::AdditionalData options;
  options.right_preconditioning = true; // so that the goal is one for the true residual
  return iterate<Solver>(matrix, solution, load, preconditioner, goal, reduction, most_steps, options);
}
} // namespace imbibe
