#include <imbibe/errors.h>
#include <imbibe/flow/mixed_system.h>

namespace imbibe
{
namespace
{
constexpr double tolerance = 1e-10;
constexpr double first_guess_accuracy = 1e-8;
constexpr double weak_stabilisation = 0.05;

/// Gives a function the interface that deal.II's solvers call.
template <typename Function>
struct Operator
{
  Function vmult;
};
template <typename Function>
Operator(Function) -> Operator<Function>;
} // namespace

FixedValues::FixedValues(const Mesh &mesh, const Layout &layout)
    : mesh_(mesh), partition_(layout.partition()), flags_(mesh.nodes.size()), values_(layout.zeros())
{}

void FixedValues::fix(const std::vector<int> &nodes, const std::function<double(Point)> &value)
{
  for (const int node : nodes) {
    flags_[node] = true;
    if (partition_.owns(node)) {
      owned_.push_back(node - partition_.first);
      values_.local_element(owned_.back()) = value(mesh_.nodes[node]);
    }
  }
}

void FixedValues::set_zero(NodalVector &vector) const
{
  for (const int row : owned_)
    vector.local_element(row) = 0;
}

MixedSystem::MixedSystem(const Mesh &mesh, const Layout &layout,
                         const std::function<double(Point)> &permeability, double stabilisation,
                         std::array<FixedValues, 2> fixed_velocity)
    : layout_(layout), stabilisation_(stabilisation), blocks_(mesh, layout, permeability),
      fixed_velocity_(std::move(fixed_velocity)), fixed_momentum_{layout.zeros(), layout.zeros()},
      scratch_(layout.zeros())
{}

void MixedSystem::prepare()
{
  for (int d = 0; d < 2; ++d) {
    blocks_.mass[d].vmult(fixed_momentum_[d], fixed_velocity_[d].values());
    blocks_.mass[d].decouple(fixed_velocity_[d].flags());
    mass_inverse_[d] = invert_mass(blocks_.mass[d], stabilisation_ < weak_stabilisation);
  }
}

void MixedSystem::respond(const NodalVector &head, bool lift, double accuracy,
                          std::array<NodalVector, 2> &velocity, NodalVector &inflow) const
{
  blocks_.stiffness.vmult(inflow, head);
  inflow *= stabilisation_;
  for (int d = 0; d < 2; ++d) {
    blocks_.gradient[d].vmult(scratch_, head);
    scratch_.sadd(-1, lift ? -1 : 0, fixed_momentum_[d]);
    fixed_velocity_[d].set_zero(scratch_);
    mass_inverse_[d]->solve(velocity[d], scratch_, accuracy);
    if (lift)
      velocity[d] += fixed_velocity_[d].values();
    blocks_.gradient[d].Tvmult(scratch_, velocity[d]);
    inflow.add(stabilisation_ - 1, scratch_);
  }
}

MixedSystem::Solution MixedSystem::solve(const FixedValues &fixed_head, const NodalVector &start,
                                         const NodalVector &load, const NodalVector &conductance) const
{
  Block laplacian(layout_);
  laplacian.assign(blocks_.stiffness, conductance);
  laplacian.decouple(fixed_head.flags());
  const std::unique_ptr<Inverse> preconditioner =
      invert_laplacian(laplacian, stabilisation_ < weak_stabilisation);

  Solution solution{start, {layout_.zeros(), layout_.zeros()}, layout_.zeros()};
  NodalVector residual = layout_.zeros();
  NodalVector correction = layout_.zeros();
  const auto add_leak = [&](NodalVector &inflow, const NodalVector &head) {
    scratch_ = head;
    scratch_.scale(conductance);
    inflow += scratch_;
  };
  const auto find_residual = [&] {
    residual = solution.inflow;
    add_leak(residual, correction);
    residual.sadd(-1, 1, load);
    fixed_head.set_zero(residual);
  };

  // The solution for tau = 1 costs no mass solves, and differs from the one sought by the mesh's error only.
  blocks_.stiffness.vmult(solution.inflow, solution.head);
  find_residual();
  const double goal = tolerance * residual.l2_norm();
  preconditioner->solve(correction, residual, first_guess_accuracy);
  solution.head += correction;

  respond(solution.head, true, tolerance, solution.velocity, solution.inflow);
  find_residual();

  // The correction is small, so the mass solves inside it need few digits.
  const double accuracy = std::clamp(goal / residual.l2_norm(), tolerance, 1e-3);
  std::array<NodalVector, 2> velocity_change{layout_.zeros(), layout_.zeros()};
  const Operator schur_complement{[&](NodalVector &inflow, const NodalVector &head) {
    respond(head, false, accuracy, velocity_change, inflow);
    add_leak(inflow, head);
    fixed_head.set_zero(inflow);
  }};
  solution.iterations = conjugate_gradients(schur_complement, correction, residual, *preconditioner, goal);
  solution.head += correction;
  respond(correction, false, accuracy, velocity_change, residual);
  solution.inflow += residual;
  for (int d = 0; d < 2; ++d)
    solution.velocity[d] += velocity_change[d];
  return solution;
}
} // namespace imbibe
