#include <imbibe/tracking/front_speed.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripples.h>

namespace imbibe
{
namespace
{
std::vector<Point> marker_normals(const Front &front, bool smooth)
{
  std::vector<double> r;
  std::vector<double> z;
  for (const double s : front.sites()) {
    r.push_back(front.normal(s).r);
    z.push_back(front.normal(s).z);
  }
  if (smooth) {
    r = smoothed(front.sites(), r);
    z = smoothed(front.sites(), z);
  }
  std::vector<Point> normals;
  for (std::size_t i = 0; i < r.size(); ++i)
    normals.push_back(unit({r[i], z[i]}));
  return normals;
}

/// Solves (1 - d/ds l^2 d/ds) y = x for two splines, in place. A ripple that would relax at the rate a k then
/// relaxes at a k / (1 + l^2 k^2), which is at most a / 2l: with l = a step / 2 no step is unstable. l is of
/// the order of the step, so the scheme stays second order, and the integral of the speed is kept.
void damp_short_ripples(const Stage &stage, const Model &model, const Numerics &numerics, double step,
                        std::vector<double> &first, std::vector<double> &second)
{
  const Front &front = stage.front;
  BandMatrix matrix(first.size());
  std::vector<double> first_load(first.size());
  std::vector<double> second_load(first.size());
  for (const BoundaryPoint &point : boundary_quadrature(stage.mesh, stage.mesh.front)) {
    double s = 0;
    for (std::size_t k = 0; k < 3; ++k)
      s += point.shape[k] * stage.mesh.front_sites[point.first + k];
    const double weight = point.weight * model.medium->porosity(point.position);
    const double travel = step * ripple_at(stage, model, numerics, s).pace();
    const double safe_travel = 0.5 * numerics.step.courant * front.spacing_at(s);
    const BasisValues values = front.basis().at(s);
    matrix.add_outer_product(weight, values);
    matrix.add_outer_product(weight * std::max(0., square(travel) - square(safe_travel)) / 4,
                             front.basis().at(s, Parity::even, 1));
    values.add_to(first_load, weight * values.apply(first));
    values.add_to(second_load, weight * values.apply(second));
  }
  first = matrix.solve(first_load);
  second = matrix.solve(second_load);
}
} // namespace

double carried_share(const Front &front, double s)
{
  return square(std::cos(pi / 2 * s / front.length()));
}

double contact_line_speed(const Stage &stage)
{
  return stage.normal_speed(0) / stage.front.normal(0).r;
}

std::vector<Point> marker_velocities(const Stage &stage, const Model &model, const Numerics &numerics,
                                     double step)
{
  const Front &front = stage.front;
  const std::vector<Point> normals = marker_normals(front, numerics.smoothed_velocity);

  // Only the speed relative to the carried markers is damped, so a corner that travels unchanged is left
  // alone.
  std::vector<double> carried;
  for (std::size_t i = 0; i < normals.size(); ++i)
    carried.push_back(carried_share(front, front.sites()[i]) * normals[i].r);
  carried = front.basis().interpolate(carried);
  std::vector<double> speed = stage.speed;
  if (numerics.step.linearly_implicit)
    damp_short_ripples(stage, model, numerics, step, speed, carried);

  const double line_speed = speed.front() / carried.front();
  std::vector<Point> velocities;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const double s = front.sites()[i];
    const BasisValues values = front.basis().at(s);
    velocities.push_back(Point{line_speed * carried_share(front, s), 0} +
                         (values.apply(speed) - line_speed * values.apply(carried)) * normals[i]);
  }
  velocities.front().z = 0;
  velocities.back().r = 0;
  return velocities;
}
} // namespace imbibe
