#pragma once

#include <imbibe/flow/flow.h>
#include <imbibe/front/shapes.h>
#include <imbibe/mesh/mesher.h>

#include <boost/math/quadrature/gauss.hpp>

#include <gtest/gtest.h>

#include <random>

namespace imbibe
{
/// Seeded, and the same with every standard library.
class Dice
{
public:
  explicit Dice(unsigned int seed) : engine_(seed) {}

  double uniform(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
  double logarithmic(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  std::size_t below(std::size_t count) { return engine_() % count; }

private:
  std::mt19937 engine_;
};

inline Mesh mesh_behind(const Front &front, const MeshControls &controls = {})
{
  return make_mesh(with_markers_for(front, 1, controls), 1, controls);
}

inline Flow solve(const Mesh &mesh, const FlowProblem &problem)
{
  PhaseTimes times;
  return solve_flow(mesh, problem, MPI_COMM_WORLD, times);
}

/// The integral of f(position, cell, shape functions) r dr dz, written without deal.II.
template <typename Function>
double integrate_over(const Mesh &mesh, const Function &f)
{
  using Rule = boost::math::quadrature::gauss<double, 7>;
  double sum = 0;
  for (const Mesh::Cell &cell : mesh.cells) {
    const auto at = [&](double x, double y) {
      const double w = 1 - x - y;
      const std::array shape{w * (2 * w - 1), x * (2 * x - 1), y * (2 * y - 1),
                             4 * w * x,       4 * x * y,       4 * y * w};
      const std::array by_x{1 - 4 * w, 4 * x - 1, 0., 4 * (w - x), 4 * y, -4 * y};
      const std::array by_y{1 - 4 * w, 0., 4 * y - 1, -4 * x, 4 * x, 4 * (w - y)};
      std::array<Point, 3> map{};
      for (int i = 0; i < 6; ++i)
        map = {map[0] + shape[i] * mesh.nodes[cell[i]], map[1] + by_x[i] * mesh.nodes[cell[i]],
               map[2] + by_y[i] * mesh.nodes[cell[i]]};
      return f(map[0], cell, shape) * map[0].r * cross(map[1], map[2]);
    };
    sum += Rule::integrate(
        [&](double x) { return Rule::integrate([&](double y) { return at(x, y); }, 0., 1 - x); }, 0., 1.);
  }
  return sum;
}

/// The general harmonic cubic, c0 + c1 z + c2 (r^2 - 2 z^2) + c3 (2 z^3 - 3 r^2 z), as a pressure.
struct HarmonicPolynomial
{
  std::array<double, 4> c;
  double gravity = 0;

  double pressure(Point x) const
  {
    return c[0] + c[1] * x.z + c[2] * (x.r * x.r - 2 * x.z * x.z) +
           c[3] * x.z * (2 * x.z * x.z - 3 * x.r * x.r);
  }

  Point velocity(Point x) const
  {
    return {-2 * c[2] * x.r + 6 * c[3] * x.r * x.z,
            -c[1] - gravity + 4 * c[2] * x.z + 3 * c[3] * (x.r * x.r - 2 * x.z * x.z)};
  }

  FlowProblem problem(double stabilisation) const
  {
    FlowProblem problem;
    problem.gravity = gravity;
    problem.stabilisation = stabilisation;
    problem.drawing_pressure = problem.front_pressure = [*this](Point x) { return pressure(x); };
    problem.top_outflow = [*this](Point x) { return velocity(x).z; };
    return problem;
  }

  /// Relative, in the L2 norm.
  double pressure_error(const Mesh &mesh, const Flow &flow) const
  {
    const double error = integrate_over(mesh, [&](Point x, const Mesh::Cell &cell, const auto &shape) {
      double difference = -pressure(x);
      for (int i = 0; i < 6; ++i)
        difference += shape[i] * flow.pressure[cell[i]];
      return square(difference);
    });
    return std::sqrt(error / integrate_over(mesh, [&](Point x, auto &&...) { return square(pressure(x)); }));
  }
};
} // namespace imbibe
