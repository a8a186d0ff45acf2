#include <imbibe/errors.h>
#include <imbibe/flow/mixed_system.h>

namespace imbibe
{
namespace
{
constexpr double tolerance = 1e-10;
constexpr double first_guess_accuracy = 1e-8;
constexpr double weak_stabilisation = 0.05;

/// What the plain head leaves is of the size of the mesh's error, so this share of it does not show. Only
/// with factors, though, do all numbers of ranks leave the same.
constexpr double share_of_mesh_error = 3e-3;

NodalVector residual_of(const HeadConditions &conditions, const NodalVector &head, const NodalVector &inflow)
{
  NodalVector residual = conditions.start;
  residual -= head;
  residual.scale(conditions.conductance);
  residual.add(1, conditions.load, -1, inflow);
  conditions.fixed.set_zero(residual);
  return residual;
}
} // namespace

void FixedValues::fix(const Mesh &mesh, const std::vector<int> &nodes,
                      const std::function<double(Point)> &value)
{
  for (const int node : nodes)
    if (const int local = partition_->local(node); local >= 0) {
      nodes_.push_back(local);
      if (partition_->owns(node))
        values_.local_element(local) = value(mesh.nodes[node]);
    }
}

void FixedValues::set_zero(NodalVector &vector) const
{
  for (const int node : nodes_)
    if (node < partition_->n_owned)
      vector.local_element(node) = 0;
}

FluxLaw::FluxLaw(const Layout &layout)
    : gradient{Block(layout), Block(layout)}, momentum{layout.zeros(), layout.zeros()}, inflow(layout.zeros())
{}

void FluxLaw::set_zero()
{
  for (int d = 0; d < 2; ++d) {
    gradient[d].set_zero();
    momentum[d] = 0;
  }
  inflow = 0;
}

MixedSystem::MixedSystem(const Layout &layout, double stabilisation)
    : layout_(layout), stabilisation_(stabilisation), blocks_(layout), laplacian_(layout),
      inverter_(layout, stabilisation < weak_stabilisation),
      mass_inverse_{inverter_.for_mass(blocks_.mass[0]), inverter_.for_mass(blocks_.mass[1])},
      laplacian_inverse_(inverter_.for_laplacian(laplacian_)), fixed_velocity_{FixedValues(layout),
                                                                               FixedValues(layout)},
      fixed_momentum_{layout.zeros(), layout.zeros()}, scratch_(layout.zeros())
{}

void MixedSystem::prepare(std::array<FixedValues, 2> fixed_velocity)
{
  flux_law_.reset();
  fixed_velocity_ = std::move(fixed_velocity);
  for (int d = 0; d < 2; ++d) {
    blocks_.mass[d].vmult(fixed_momentum_[d], fixed_velocity_[d].values());
    blocks_.mass[d].decouple(fixed_velocity_[d].nodes());
    mass_inverse_[d]->update();
  }
}

void MixedSystem::respond(const NodalVector &head, bool lift, double accuracy,
                          std::array<NodalVector, 2> &velocity, NodalVector &inflow) const
{
  blocks_.stiffness.vmult(inflow, head);
  if (lift && flux_law_)
    inflow += flux_law_->inflow;
  inflow *= stabilisation_;
  for (int d = 0; d < 2; ++d) {
    (flux_law_ ? flux_law_->gradient : blocks_.gradient)[d].vmult(scratch_, head);
    if (lift && flux_law_)
      scratch_ += flux_law_->momentum[d];
    scratch_.sadd(-1, lift ? -1 : 0, fixed_momentum_[d]);
    fixed_velocity_[d].set_zero(scratch_);
    mass_inverse_[d]->solve(velocity[d], scratch_, accuracy);
    if (lift)
      velocity[d] += fixed_velocity_[d].values();
    blocks_.gradient[d].Tvmult(scratch_, velocity[d]);
    inflow.add(stabilisation_ - 1, scratch_);
  }
}

NodalVector MixedSystem::plain_inflow(const NodalVector &head) const
{
  NodalVector inflow = layout_.zeros();
  blocks_.stiffness.vmult(inflow, head);
  if (flux_law_)
    inflow += flux_law_->inflow;
  return inflow;
}

void MixedSystem::meet_pump(const HeadConditions::Pump &pump, NodalVector &head, NodalVector &inflow) const
{
  blocks_.stiffness.vmult(scratch_, pump_response_);
  const double rise = (pump.inflow - inflow * pump.nodes) / (scratch_ * pump.nodes);
  head.add(rise, pump_response_);
  inflow.add(rise, scratch_);
}

NodalVector MixedSystem::plain_head(const HeadConditions &conditions)
{
  laplacian_.assign(blocks_.stiffness, conditions.conductance);
  laplacian_.decouple(conditions.fixed.nodes());
  laplacian_inverse_->update();

  NodalVector head = layout_.zeros();
  laplacian_inverse_->solve(head, residual_of(conditions, conditions.start, plain_inflow(conditions.start)),
                            first_guess_accuracy);
  head += conditions.start;
  if (conditions.pump) {
    NodalVector load = layout_.zeros();
    blocks_.stiffness.vmult(load, conditions.pump->nodes);
    conditions.fixed.set_zero(load);
    pump_response_ = layout_.zeros();
    laplacian_inverse_->solve(pump_response_, load, tolerance);
    pump_response_.sadd(-1, 1, conditions.pump->nodes);
    NodalVector inflow = plain_inflow(head);
    meet_pump(*conditions.pump, head, inflow);
  }
  return head;
}

MixedSystem::Solution MixedSystem::solve(const HeadConditions &conditions)
{
  const double goal =
      tolerance * residual_of(conditions, conditions.start, plain_inflow(conditions.start)).l2_norm();
  Solution solution{plain_head(conditions), {layout_.zeros(), layout_.zeros()}, layout_.zeros()};
  respond(solution.head, true, tolerance, solution.velocity, solution.inflow);
  const NodalVector residual = residual_of(conditions, solution.head, solution.inflow);

  // The correction is small, so the mass solves inside it need few digits.
  const double accuracy = std::clamp(goal / residual.l2_norm(), tolerance, 1e-3);
  Solution change{layout_.zeros(), {layout_.zeros(), layout_.zeros()}, layout_.zeros()};
  const Operator schur_complement{[&](NodalVector &inflow, const NodalVector &head) {
    respond(head, false, accuracy, change.velocity, inflow);
    scratch_ = head;
    scratch_.scale(conditions.conductance);
    inflow += scratch_;
    conditions.fixed.set_zero(inflow);
  }};
  const double reduction = is_small() && stabilisation_ >= weak_stabilisation ? share_of_mesh_error : 0;
  // The tangent of a flux law does not commute with the projection of the velocity.
  solution.iterations = flux_law_ ? minimal_residuals(schur_complement, change.head, residual,
                                                      *laplacian_inverse_, goal, reduction)
                                  : conjugate_gradients(schur_complement, change.head, residual,
                                                        *laplacian_inverse_, goal, reduction);
  respond(change.head, false, accuracy, change.velocity, change.inflow);
  solution.head += change.head;
  solution.inflow += change.inflow;
  for (int d = 0; d < 2; ++d)
    solution.velocity[d] += change.velocity[d];

  // Carried to the boundary by the plain system, what is left of the residual neither makes liquid nor loses
  // any.
  if (is_small()) {
    laplacian_inverse_->vmult(change.head, residual_of(conditions, solution.head, solution.inflow));
    blocks_.stiffness.vmult(change.inflow, change.head);
    solution.head += change.head;
    solution.inflow += change.inflow;
  }
  if (conditions.pump)
    meet_pump(*conditions.pump, solution.head, solution.inflow);
  return solution;
}
} // namespace imbibe
