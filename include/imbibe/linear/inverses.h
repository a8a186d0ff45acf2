#pragma once

#include <imbibe/errors.h>
#include <imbibe/linear/heedful_control.h>
#include <imbibe/linear/sparse.h>

#include <deal.II/lac/solver_cg.h>

namespace imbibe
{
/// Solves with a symmetric positive definite block, which must outlive it. Small blocks are factorised, and
/// are then solved exactly whatever the accuracy asked for; large ones are solved by preconditioned
/// iteration.
class Inverse
{
public:
  virtual ~Inverse() = default;

  /// A fixed approximation of the inverse, to precondition with.
  virtual void vmult(NodalVector &solution, const NodalVector &load) const = 0;

  /// Reduces the residual by the given factor.
  virtual void solve(NodalVector &solution, const NodalVector &load, double reduction) const = 0;
};

/// Factors pay up to a larger size when they serve hundreds of solves, as they do without stabilisation.
std::unique_ptr<Inverse> invert_mass(const Block &block, bool many_solves);
std::unique_ptr<Inverse> invert_laplacian(const Block &block, bool many_solves);

/// From a zero start. Returns the number of steps; throws StageFailure if they do not converge.
template <typename Matrix>
unsigned int conjugate_gradients(const Matrix &matrix, NodalVector &solution, const NodalVector &load,
                                 const Inverse &preconditioner, double tolerance)
{
  // Without stabilisation the count grows with the mesh; with it, a few tens suffice.
  HeedfulControl control(5000, tolerance, 0);
  dealii::PrimitiveVectorMemory<NodalVector> memory; // the default pool would outlive a sweep's communicators
  solution = 0;
  try {
    dealii::SolverCG<NodalVector>(control, memory).solve(matrix, solution, load, preconditioner);
  } catch (const dealii::SolverControl::NoConvergence &) {
    throw StageFailure("the flow's linear solver does not converge");
  }
  return control.last_step();
}
} // namespace imbibe
