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
        points.push_back({first, shape, position, Rule::weights()[q] * position.r * norm(slope)});
      }
  }
  return points;
}
} // namespace imbibe
