#include <imbibe/errors.h>
#include <imbibe/flow/forchheimer.h>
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

/// The laws that make a flow nonlinear: the front's, Forchheimer's, or both.
struct NonlinearLaws
{
  std::optional<FrontCondition> front;
  std::optional<Forchheimer> inertia;

  /// Moves their tangents. Returns true if the head obeys them, roughly or to the end.
  bool update(const NodalVector &head, const Layout &layout, bool roughly)
  {
    const bool front_holds = !front || front->update(layout.gather(head)) < (roughly ? 1e-3 : 1e-8);
    const bool inertia_holds = !inertia || inertia->update(head) < (roughly ? 1e-2 : 1e-4);
    return front_holds && inertia_holds;
  }
};

/// Its first steps need only the plain head.
MixedSystem::Solution solve_by_newton(const Mesh &mesh, const Layout &layout, MixedSystem &system,
                                      const HeadConditions &conditions, NonlinearLaws laws)
{
  constexpr int most_rough_steps = 30;
  constexpr int most_steps = 100;
  const auto linearised = [&](bool roughly) {
    if (laws.inertia)
      laws.inertia->linearise(system, roughly);
    return laws.front ? with_tangents(conditions, *laws.front, mesh, layout) : conditions;
  };
  for (int step = 0; step < most_rough_steps; ++step)
    if (laws.update(system.plain_head(linearised(true)), layout, true))
      break;
  if (laws.front)
    laws.front->forget_mismatch();
  for (int step = 0; step < most_steps; ++step)
    if (MixedSystem::Solution solution = system.solve(linearised(false));
        laws.update(solution.head, layout, false))
      return solution;
  throw StageFailure(std::string("Newton's method does not converge on ") +
                     (laws.inertia ? "Forchheimer's law" : "the front law"));
}

HeadConditions::Pump pump_on_drawing_area(const Mesh &mesh, const Layout &layout, double influx)
{
  FixedValues nodes(layout);
  nodes.fix(mesh, mesh.drawing_area, [](Point) { return 1.; });
  return {nodes.values(), influx / (2 * pi)};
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
  flow.influx = problem.influx.value_or(flow.influx); // the same, but for rounding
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
  const bool has_inertia = problem.inertia.number > 0;
  std::vector<CellSamples> samples;
  workspace->assembler->assemble(mesh, problem.permeability, system.blocks(),
                                 has_inertia ? &samples : nullptr);
  if (!system.is_small() && !has_inertia)
    workspace->assembler.reset(); // its memory is needed
  times.lap(Phase::assembly);

  FixedValues fixed_head(layout);
  fixed_head.fix(mesh, mesh.drawing_area, problem.drawing_pressure);
  if (problem.front_law == nullptr)
    fixed_head.fix(mesh, mesh.front,
                   [&](Point x) { return problem.front_pressure(x) + problem.gravity * x.z; });
  HeadConditions conditions{fixed_head, fixed_head.values(), top_inflow(mesh, layout, problem),
                            layout.zeros()};
  if (problem.influx)
    conditions.pump = pump_on_drawing_area(mesh, layout, *problem.influx);

  NonlinearLaws laws;
  if (problem.front_law != nullptr)
    laws.front.emplace(mesh, problem);
  if (has_inertia)
    laws.inertia.emplace(problem.inertia, layout, *workspace->assembler, std::move(samples),
                         problem.influx.has_value());

  system.prepare(fixed_velocity(mesh, layout, problem));
  MixedSystem::Solution solution = laws.front || laws.inertia
                                       ? solve_by_newton(mesh, layout, system, conditions, std::move(laws))
                                       : system.solve(conditions);
  solution.inflow -= conditions.load;
  Flow flow = read_off(mesh, layout, solution, problem);
  if (system.is_small())
    workspace_ = workspace;
  times.lap(Phase::solving);
  return flow;
}
} // namespace imbibe
