#include <imbibe/mesh/mesh.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
std::vector<BoundaryPoint> boundary_quadrature(const Mesh &mesh, const std::vector<int> &part)
{
  using Rule = boost::math::quadrature::gauss<double, 4>;
  std::vector<BoundaryPoint> points;
  for (std::size_t first = 0; first + 2 < part.size(); first += 2) {
    const Point a = mesh.nodes[part[first]];
    const Point b = mesh.nodes[part[first + 1]];
    const Point c = mesh.nodes[part[first + 2]];
    for (std::size_t q = 0; q < Rule::abscissa().size(); ++q)
      for (const double x : {-Rule::abscissa()[q], Rule::abscissa()[q]}) {
        const std::array shape{x * (x - 1) / 2, 1 - x * x, x * (x + 1) / 2};
        const Point position = shape[0] * a + shape[1] * b + shape[2] * c;
        const Point slope = (x - 0.5) * (a - b) + (x + 0.5) * (c - b);
        points.push_back(
            {first, shape, position, unit(slope), Rule::weights()[q] * position.r * norm(slope)});
      }
  }
  return points;
}

double integrate_over(const Mesh &mesh, const std::function<double(const CellPoint &)> &f)
{
  using Rule = boost::math::quadrature::gauss<double, 7>;
  double sum = 0;
  for (const Mesh::Cell &cell : mesh.cells) {
    const auto combine = [&](const std::array<double, 6> &weights) {
      Point combination;
      for (int i = 0; i < 6; ++i)
        combination = combination + weights[i] * mesh.nodes[cell[i]];
      return combination;
    };
    const auto at = [&](double x, double y) {
      const double w = 1 - x - y;
      const std::array shape{w * (2 * w - 1), x * (2 * x - 1), y * (2 * y - 1),
                             4 * w * x,       4 * x * y,       4 * y * w};
      const Point by_x = combine({1 - 4 * w, 4 * x - 1, 0., 4 * (w - x), 4 * y, -4 * y});
      const Point by_y = combine({1 - 4 * w, 0., 4 * y - 1, -4 * x, 4 * x, 4 * (w - y)});
      const Point position = combine(shape);
      return f({cell, shape, position}) * position.r * cross(by_x, by_y);
    };
    sum += Rule::integrate(
        [&](double x) { return Rule::integrate([&](double y) { return at(x, y); }, 0., 1 - x); }, 0., 1.);
  }
  return sum;
}
} // namespace imbibe
