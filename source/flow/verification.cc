#include <imbibe/flow/verification.h>

namespace imbibe
{
FlowProblem with_boundary_values_of(const HarmonicPolynomial &exact, FlowProblem problem)
{
  problem.drawing_pressure = problem.front_pressure = [exact](Point x) { return exact.pressure(x); };
  problem.top_outflow = [exact, gravity = problem.gravity](Point x) { return exact.velocity(x, gravity).z; };
  return problem;
}

FlowErrors errors_against(const HarmonicPolynomial &exact, double gravity, const Mesh &mesh, const Flow &flow)
{
  const double error = integrate_over(mesh, [&](const CellPoint &point) {
    double difference = -exact.pressure(point.position);
    for (int i = 0; i < 6; ++i)
      difference += point.shape[i] * flow.pressure[point.cell[i]];
    return square(difference);
  });
  const double size =
      integrate_over(mesh, [&](const CellPoint &point) { return square(exact.pressure(point.position)); });

  FlowErrors errors{std::sqrt(size > 0 ? error / size : error)};
  for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
    const Point x = mesh.nodes[node];
    errors.largest_pressure =
        std::max(errors.largest_pressure, std::abs(flow.pressure[node] - exact.pressure(x)));
    errors.largest_velocity =
        std::max(errors.largest_velocity, distance(flow.velocity[node], exact.velocity(x, gravity)));
  }
  return errors;
}
} // namespace imbibe
