#include <imbibe/tracking/motion.h>

namespace imbibe
{
namespace
{
BasisValues side_shapes(const BoundaryPoint &point)
{
  return {{point.first, point.first + 1, point.first + 2, point.first},
          {point.shape[0], point.shape[1], point.shape[2], 0}};
}

/// The share of the contact line's velocity that a marker follows.
double carried_share(const Front &front, double s)
{
  return square(std::cos(pi / 2 * s / front.length()));
}
} // namespace

std::vector<double> project_speed(const Front &front, const Mesh &mesh, const Flow &flow)
{
  const std::vector<BoundaryPoint> points = boundary_quadrature(mesh, mesh.front);
  BandMatrix side_mass(mesh.front.size());
  for (const BoundaryPoint &point : points)
    side_mass.add_outer_product(point.weight, side_shapes(point));
  const std::vector<double> flux = side_mass.solve(flow.front_outflow);

  BandMatrix mass(front.basis().size());
  std::vector<double> load(front.basis().size());
  for (const BoundaryPoint &point : points) {
    const BasisValues shapes = side_shapes(point);
    const BasisValues splines = front.basis().at(shapes.apply(mesh.front_sites));
    mass.add_outer_product(point.weight, splines);
    for (std::size_t k = 0; k < 4; ++k)
      load[splines.index[k]] += point.weight * splines.value[k] * shapes.apply(flux);
  }
  return mass.solve(load);
}

std::vector<Point> marker_velocities(const Stage &stage)
{
  const Front &front = stage.front;
  const double line_speed = stage.normal_speed(0) / front.normal(0).r;
  std::vector<Point> velocities;
  for (const double s : front.sites()) {
    const Point tangent = front.tangent(s);
    velocities.push_back(stage.normal_speed(s) * perpendicular(tangent) +
                         line_speed * carried_share(front, s) * tangent.r * tangent);
  }
  velocities.front().z = 0;
  velocities.back().r = 0;
  return velocities;
}
} // namespace imbibe
