#include <imbibe/flow/flow.h>
#include <imbibe/flow/mixed_system.h>

namespace imbibe
{
namespace
{
/// u.n is given on the axis and the dry top, but not at the top's ends, where the pressure is.
std::array<FixedValues, 2> fixed_velocity(const Mesh &mesh, const Layout &layout, const FlowProblem &problem)
{
  std::array<FixedValues, 2> fixed{FixedValues(mesh, layout), FixedValues(mesh, layout)};
  fixed[0].fix(mesh.axis, [](Point) { return 0.; });
  fixed[1].fix({mesh.dry_top.begin() + 1, mesh.dry_top.end() - 1}, problem.top_outflow);
  return fixed;
}

NodalVector top_inflow(const Mesh &mesh, const Layout &layout, const FlowProblem &problem)
{
  NodalVector inflow = layout.zeros();
  for (const BoundaryPoint &point : boundary_quadrature(mesh, mesh.dry_top))
    for (std::size_t k = 0; k < 3; ++k)
      if (const int node = mesh.dry_top[point.first + k]; layout.partition().owns(node))
        inflow[node] -= point.weight * point.shape[k] * problem.top_outflow(point.position);
  return inflow;
}

Flow read_off(const Mesh &mesh, const Layout &layout, const MixedSystem::Solution &solution, double gravity)
{
  Flow flow;
  flow.iterations = solution.iterations;
  flow.pressure = layout.gather(solution.head);
  const std::vector<double> radial = layout.gather(solution.velocity[0]);
  const std::vector<double> vertical = layout.gather(solution.velocity[1]);
  flow.velocity.reserve(mesh.nodes.size());
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    flow.pressure[node] -= gravity * mesh.nodes[node].z;
    flow.velocity.push_back({radial[node], vertical[node]});
  }

  const std::vector<double> inflow = layout.gather(solution.inflow);
  for (const int node : mesh.front)
    flow.front_outflow.push_back(-inflow[node]);
  for (const int node : mesh.drawing_area)
    flow.influx += 2 * pi * inflow[node];
  return flow;
}
} // namespace

Flow solve_flow(const Mesh &mesh, const FlowProblem &problem, MPI_Comm communicator, PhaseTimes &times)
{
  const Layout layout(mesh, communicator);
  MixedSystem system(mesh, layout, problem.stabilisation, fixed_velocity(mesh, layout, problem));
  times.lap(Phase::assembly);

  FixedValues fixed_head(mesh, layout);
  fixed_head.fix(mesh.drawing_area, problem.drawing_pressure);
  fixed_head.fix(mesh.front, [&](Point x) { return problem.front_pressure(x) + problem.gravity * x.z; });
  const NodalVector load = top_inflow(mesh, layout, problem);

  system.prepare();
  MixedSystem::Solution solution = system.solve(fixed_head, load);
  solution.inflow -= load;
  Flow flow = read_off(mesh, layout, solution, problem.gravity);
  times.lap(Phase::solving);
  return flow;
}
} // namespace imbibe
