#include <imbibe/flow/verification.h>
#include <imbibe/interrupted.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/front_speed.h>

namespace imbibe
{
Numerics refined(Numerics numerics, double levels)
{
  const double factor = std::exp2(-levels);
  numerics.mesh = refined(numerics.mesh, levels);
  numerics.step.tolerance *= factor * factor;
  numerics.step.largest_turn *= factor;
  numerics.step.largest_bend *= factor;
  numerics.step.largest_drain *= factor;
  numerics.sharpness /= factor;
  return numerics;
}

Stage solve_stage(Front front, Supply supply, const Model &model, const Numerics &numerics,
                  FlowSolver &solver, PhaseTimes &times)
{
  times.lap(Phase::front);
  Mesh mesh = make_mesh(front, supply.radius, numerics.mesh);
  times.lap(Phase::meshing);
  Interrupter::heed();

  FlowProblem problem;
  problem.gravity = model.gravity;
  problem.stabilisation = numerics.stabilisation;
  problem.permeability = [&](Point x) { return model.medium->permeability(x); };
  problem.porosity = [&](Point x) { return model.medium->porosity(x); };
  problem.drawing_pressure = [&](Point) { return supply.pressure; };
  problem.front_pressure = [&](Point x) { return -model.medium->suction(x.z, numerics.sharpness); };
  problem.front_law = model.front_law->is_constant() ? nullptr : model.front_law.get();
  problem.stretch = model.stretch;
  problem.inertia = model.inertia;
  problem.influx = supply.flow_rate;
  if (model.exact_pressure)
    problem = with_boundary_values_of(*model.exact_pressure, problem);
  Flow flow = solver.solve(mesh, problem, times);
  if (supply.flow_rate)
    supply.pressure = flow.pressure[mesh.drawing_area.front()];

  std::vector<double> speed = numerics.smoothed_velocity
                                  ? speed_from_velocity(front, mesh, flow, *model.medium)
                                  : speed_from_flux(front, mesh, flow, *model.medium);
  const std::optional<BalanceTerms> balance = balance_law(front, supply, model);
  Stage stage{std::move(front), supply, std::move(mesh), std::move(flow), std::move(speed), balance};
  stage.contact_line_speed = stage.normal_speed(0) / stage.front.normal(0).r;
  stage.tip_speed = stage.normal_speed(stage.front.length());
  return stage;
}
} // namespace imbibe
