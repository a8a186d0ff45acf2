#include <imbibe/mesh/mesher.h>
#include <imbibe/tracking/motion.h>

namespace imbibe
{
Numerics refined(Numerics numerics, double levels)
{
  const double factor = std::exp2(-levels);
  numerics.mesh = refined(numerics.mesh, levels);
  numerics.step.tolerance *= factor * factor;
  numerics.step.largest_turn *= factor;
  numerics.step.largest_bend *= factor;
  return numerics;
}

Stage solve_stage(Front front, const Model &model, const Numerics &numerics, MPI_Comm communicator,
                  PhaseTimes &times)
{
  times.lap(Phase::front);
  Mesh mesh = make_mesh(front, model.drawing_radius, numerics.mesh);
  times.lap(Phase::meshing);

  FlowProblem problem;
  problem.gravity = model.gravity;
  problem.stabilisation = numerics.stabilisation;
  Flow flow = solve_flow(mesh, problem, communicator, times);

  std::vector<double> speed = project_speed(front, mesh, flow);
  return {std::move(front), model.drawing_radius, std::move(mesh), std::move(flow), std::move(speed)};
}
} // namespace imbibe
