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
  std::array<FixedValues, 2> fixed{FixedValues(layout), FixedValues(layout)};
  fixed[0].fix(mesh, mesh.axis, [](Point) { return 0.; });
  fixed[1].fix(mesh, {mesh.dry_top.begin() + 1, mesh.dry_top.end() - 1}, problem.top_outflow);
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

HeadConditions with_tangents(HeadConditions conditions, const FrontCondition &front, const Mesh &mesh,
                             const Layout &layout)
{
  const std::vector<FrontCondition::Tangent> tangents = front.tangents();
  for (std::size_t i = 0; i < tangents.size(); ++i)
    if (const int node = mesh.front[i]; layout.partition().owns(node)) {
      conditions.start[node] = tangents[i].head;
      conditions.load[node] -= tangents[i].outflow;
      conditions.conductance[node] = tangents[i].conductance;
    }
  return conditions;
}

/// Newton's method on the front's law. Its first steps need only the plain head.
MixedSystem::Solution solve_with_law(const Mesh &mesh, const Layout &layout, const FlowProblem &problem,
                                     MixedSystem &system, const HeadConditions &conditions)
{
  constexpr int most_steps = 100;
  constexpr double rough_mismatch = 1e-3;
  constexpr double final_mismatch = 1e-8;
  FrontCondition front(mesh, problem);
  for (int step = 0; step < most_steps / 5; ++step)
    if (front.update(layout.gather(system.plain_head(with_tangents(conditions, front, mesh, layout)))) <
        rough_mismatch)
      break;
  front.forget_mismatch();
  for (int step = 0; step < most_steps; ++step) {
    MixedSystem::Solution solution = system.solve(with_tangents(conditions, front, mesh, layout));
    if (front.update(layout.gather(solution.head)) < final_mismatch)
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

struct FlowSolver::Workspace
{
  Workspace(const Mesh &mesh, double stabilisation, MPI_Comm communicator)
      : cells(mesh.cells), stabilisation(stabilisation), layout(mesh, communicator),
        assembler(std::in_place, mesh, layout), system(layout, stabilisation)
  {}

  std::vector<Mesh::Cell> cells;
  double stabilisation;
  Layout layout;
  std::optional<Assembler> assembler;
  MixedSystem system;
};

Flow FlowSolver::solve(const Mesh &mesh, const FlowProblem &problem, PhaseTimes &times)
{
  // It is put back only after a solve that succeeds.
  std::shared_ptr<Workspace> workspace = std::exchange(workspace_, nullptr);
  if (!workspace || workspace->cells != mesh.cells || workspace->stabilisation != problem.stabilisation) {
    workspace.reset();
    workspace = std::make_shared<Workspace>(mesh, problem.stabilisation, communicator_);
  }
  const Layout &layout = workspace->layout;
  MixedSystem &system = workspace->system;
  workspace->assembler->assemble(mesh, problem.permeability, system.blocks());
  if (!system.is_small())
    workspace->assembler.reset(); // its memory is needed
  times.lap(Phase::assembly);

  FixedValues fixed_head(layout);
  fixed_head.fix(mesh, mesh.drawing_area, problem.drawing_pressure);
  if (problem.front_law == nullptr)
    fixed_head.fix(mesh, mesh.front,
                   [&](Point x) { return problem.front_pressure(x) + problem.gravity * x.z; });
  const HeadConditions conditions{fixed_head, fixed_head.values(), top_inflow(mesh, layout, problem),
                                  layout.zeros()};

  system.prepare(fixed_velocity(mesh, layout, problem));
  MixedSystem::Solution solution = problem.front_law == nullptr
                                       ? system.solve(conditions)
                                       : solve_with_law(mesh, layout, problem, system, conditions);
  solution.inflow -= conditions.load;
  Flow flow = read_off(mesh, layout, solution, problem);
  if (system.is_small())
    workspace_ = workspace;
  times.lap(Phase::solving);
  return flow;
}
} // namespace imbibe
