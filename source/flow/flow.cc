#include <imbibe/errors.h>
#include <imbibe/flow/front_condition.h>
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

/// Newton's method on the front's law; the system's other blocks and factors are reused.
MixedSystem::Solution solve_with_law(const Mesh &mesh, const Layout &layout, const FlowProblem &problem,
                                     const MixedSystem &system, const FixedValues &fixed_head,
                                     const NodalVector &top_load)
{
  FrontCondition condition(mesh, problem);
  for (int iteration = 0; iteration < 100; ++iteration) {
    NodalVector start = fixed_head.values();
    NodalVector load = top_load;
    NodalVector conductance = layout.zeros();
    const std::vector<FrontCondition::Tangent> tangents = condition.tangents();
    for (std::size_t i = 0; i < tangents.size(); ++i)
      if (const int node = mesh.front[i]; layout.partition().owns(node)) {
        start[node] = tangents[i].head;
        load[node] -= tangents[i].outflow;
        conductance[node] = tangents[i].conductance;
      }
    MixedSystem::Solution solution = system.solve(fixed_head, start, load, conductance);
    if (condition.update(layout.gather(solution.head)))
      return solution;
  }
  throw StageFailure("Newton's method does not converge on the front law");
}

Flow read_off(const Mesh &mesh, const Layout &layout, const MixedSystem::Solution &solution,
              const FlowProblem &problem)
{
  Flow flow;
  flow.iterations = solution.iterations;
  flow.pressure = layout.gather(solution.head);
  const std::vector<double> radial = layout.gather(solution.velocity[0]);
  const std::vector<double> vertical = layout.gather(solution.velocity[1]);
  flow.velocity.reserve(mesh.nodes.size());
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    flow.pressure[node] -= problem.gravity * mesh.nodes[node].z;
    flow.velocity.push_back({problem.permeability(mesh.nodes[node]) * radial[node], vertical[node]});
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
  MixedSystem system(mesh, layout, problem.permeability, problem.stabilisation,
                     fixed_velocity(mesh, layout, problem));
  times.lap(Phase::assembly);

  FixedValues fixed_head(mesh, layout);
  fixed_head.fix(mesh.drawing_area, problem.drawing_pressure);
  if (problem.front_law == nullptr)
    fixed_head.fix(mesh.front, [&](Point x) { return problem.front_pressure(x) + problem.gravity * x.z; });
  const NodalVector load = top_inflow(mesh, layout, problem);

  system.prepare();
  MixedSystem::Solution solution = problem.front_law == nullptr
                                       ? system.solve(fixed_head, fixed_head.values(), load, layout.zeros())
                                       : solve_with_law(mesh, layout, problem, system, fixed_head, load);
  solution.inflow -= load;
  Flow flow = read_off(mesh, layout, solution, problem);
  times.lap(Phase::solving);
  return flow;
}
} // namespace imbibe
