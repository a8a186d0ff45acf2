#include <imbibe/numerics.h>
#include <imbibe/tracking/front_speed.h>

namespace imbibe
{
namespace
{
BasisValues side_shapes(const BoundaryPoint &point)
{
  return {{point.first, point.first + 1, point.first + 2, point.first},
          {point.shape[0], point.shape[1], point.shape[2], 0}};
}

/// The parabola through three consecutive values.
double parabola(const std::vector<double> &sites, const std::vector<double> &values, std::size_t first,
                double s)
{
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const double own = sites[first + k];
    const double a = sites[first + (k + 1) % 3];
    const double b = sites[first + (k + 2) % 3];
    sum += values[first + k] * (s - a) * (s - b) / ((own - a) * (own - b));
  }
  return sum;
}
} // namespace

std::vector<double> speed_from_flux(const Front &front, const Mesh &mesh, const Flow &flow,
                                    const Medium &medium)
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
    mass.add_outer_product(point.weight * medium.porosity(point.position), splines);
    splines.add_to(load, point.weight * shapes.apply(flux));
  }
  return mass.solve(load);
}

std::vector<double> smoothed(const std::vector<double> &sites, const std::vector<double> &values)
{
  const std::size_t last = values.size() - 1;
  std::vector<double> result = values;
  for (std::size_t i = 2; i < last; ++i)
    result[i] = (values[i - 1] + 2 * values[i] + values[i + 1]) / 4;
  for (const std::size_t i : {std::size_t{0}, std::size_t{1}, last})
    result[i] = (values[i] + parabola(sites, result, i == last ? last - 3 : 2, sites[i])) / 2;
  return result;
}

std::vector<double> speed_from_velocity(const Front &front, const Mesh &mesh, const Flow &flow,
                                        const Medium &medium)
{
  const std::vector<double> &sites = mesh.front_sites;
  std::vector<double> at_nodes;
  for (std::size_t i = 0; i < sites.size(); ++i)
    at_nodes.push_back(dot(flow.velocity[mesh.front[i]], front.normal(sites[i])) /
                       medium.porosity(mesh.nodes[mesh.front[i]]));
  at_nodes = smoothed(sites, smoothed(sites, at_nodes));

  std::vector<double> at_markers;
  for (const double s : front.sites())
    at_markers.push_back(parabola(sites, at_nodes, interval_of(sites, s) / 2 * 2, s));
  return front.basis().interpolate(at_markers);
}
} // namespace imbibe
