#include <imbibe/tracking/front_speed.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripple_filter.h>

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

/// A normal speed as the velocities of the front's two ends, which carry the markers along, and what is left.
struct SplitSpeed
{
  Point ends; ///< The contact line's radial one and the tip's vertical one.
  std::vector<double> rest;
};

/// Only the rest is damped, so a front that grows without changing its shape is left alone.
template <typename Filter>
SplitSpeed split_speed(const Stage &stage, const Numerics &numerics, const std::vector<Point> &normals,
                       const std::vector<double> &speed, const Filter &damped)
{
  const SplineBasis &basis = stage.front.basis();
  std::vector<double> by_line;
  std::vector<double> by_tip;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const Point shares = carried_shares(stage, numerics, basis.sites()[i]);
    by_line.push_back(shares.r * normals[i].r);
    by_tip.push_back(shares.z * normals[i].z);
  }
  by_line = damped(basis.interpolate(by_line));
  by_tip = damped(basis.interpolate(by_tip));
  std::vector<double> rest = damped(speed);

  // Nothing is left at either end, or at the contact line if the tip carries no markers.
  const BasisValues tip = basis.at(stage.front.length());
  const auto at_ends = [&](const std::vector<double> &spline) {
    return Point{spline.front(), tip.apply(spline)};
  };
  const double determinant = cross(at_ends(by_line), at_ends(by_tip));
  const Point ends = determinant == 0 ? Point{rest.front() / by_line.front(), 0}
                                      : (1 / determinant) * Point{cross(at_ends(rest), at_ends(by_tip)),
                                                                  cross(at_ends(by_line), at_ends(rest))};
  for (std::size_t i = 0; i < rest.size(); ++i)
    rest[i] -= ends.r * by_line[i] + ends.z * by_tip[i];
  return {ends, rest};
}

std::vector<Point> marker_velocities(const Stage &stage, const Numerics &numerics,
                                     const std::vector<Point> &normals, const SplitSpeed &speed)
{
  const SplineBasis &basis = stage.front.basis();
  std::vector<Point> velocities;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const Point shares = carried_shares(stage, numerics, basis.sites()[i]);
    velocities.push_back(Point{speed.ends.r * shares.r, speed.ends.z * shares.z} +
                         basis.at(basis.sites()[i]).apply(speed.rest) * normals[i]);
  }
  velocities.front() = {speed.ends.r, 0};
  velocities.back().r = 0;
  return velocities;
}

/// An acute contact line outruns the front's normal speed. A dynamic law allows no meniscus to do that, so
/// the corner rounds off instead, over the distance in which the flow loses as much pressure as the law does.
/// This is the factor on the contact line's speed, as far as the markers resolve that distance.
double toe_restraint(const Stage &stage, const Model &model, const Numerics &numerics)
{
  const Point x = stage.front.markers().front();
  const Point normal = stage.front.normal(0);
  const double speed = stage.normal_speed(0);
  const double loss =
      stage.flow.pressure[stage.mesh.front.front()] + model.medium->suction(0, numerics.sharpness);
  if (model.front_law->is_constant() || normal.z >= 0 || speed <= 0 || loss <= 0)
    return 1;
  const double reach = loss / speed * model.medium->permeability(x) / model.medium->porosity(x);
  const double resolved = square(reach) / (square(reach) + square(stage.front.spacing(0)));
  return 1 - resolved * (1 - normal.r * true_speed_ratio(normal, model.stretch));
}
} // namespace

Point carried_shares(const Stage &stage, const Numerics &numerics, double s)
{
  const Front &front = stage.front;
  if (!numerics.step.linearly_implicit)
    return {square(std::cos(pi / 2 * s / front.length())), 0};

  // A film's edge and a late hemisphere both swell about the drawing area's edge. Further from it than a few
  // times the dry top's width, that would only sweep the markers along the front.
  constexpr double reach = 4;
  const Point x = front.position(s);
  const double radius = stage.supply.radius;
  const double out = (x.r - radius) / (front.radius() - radius);
  const double radial = out < 0   ? out / (1 + square(out / reach)) * x.r / radius
                        : out > 1 ? 1 + std::tanh(out - 1)
                                  : out;
  return {radial, -x.z / front.depth()};
}

double contact_line_velocity(const Stage &stage, const Model &model, const Numerics &numerics, double step)
{
  const std::vector<Point> normals = marker_normals(stage.front, numerics.smoothed_velocity);
  return split_speed(stage, numerics, normals, stage.speed, RippleFilter(stage, model, numerics, step))
             .ends.r *
         toe_restraint(stage, model, numerics);
}

Motion marker_motion(const Stage &stage, const Model &model, const Numerics &numerics, double step)
{
  const std::vector<Point> normals = marker_normals(stage.front, numerics.smoothed_velocity);
  const SplitSpeed speed =
      split_speed(stage, numerics, normals, stage.speed, RippleFilter(stage, model, numerics, step));
  Motion motion{marker_velocities(stage, numerics, normals, speed), speed.ends.r};
  motion.velocities.front().r *= toe_restraint(stage, model, numerics);
  return motion;
}

std::vector<Point> damped_correction(const Stage &euler, const Motion &first, TimeRule rule,
                                     const Model &model, const Numerics &numerics)
{
  const std::vector<Point> normals = marker_normals(euler.front, numerics.smoothed_velocity);
  std::vector<double> taken{first.free_line_speed * normals.front().r};
  for (std::size_t i = 1; i < normals.size(); ++i)
    taken.push_back(dot(first.velocities[i], normals[i]));
  std::vector<double> defect = euler.front.basis().interpolate(taken);
  for (std::size_t i = 0; i < defect.size(); ++i)
    defect[i] = rule.second * euler.speed[i] - rule.first * defect[i];

  // With F the filter, F (2 - F) is 1 for long ripples and 2 F for short ones.
  const RippleFilter damped(euler, model, numerics, 2 * rule.second);
  const auto damped_less = [&](const std::vector<double> &spline) {
    std::vector<double> once = damped(spline);
    const std::vector<double> twice = damped(once);
    for (std::size_t i = 0; i < once.size(); ++i)
      once[i] += once[i] - twice[i];
    return once;
  };
  std::vector<Point> shifts =
      marker_velocities(euler, numerics, normals, split_speed(euler, numerics, normals, defect, damped_less));
  shifts.front().r =
      toe_restraint(euler, model, numerics) * (shifts.front().r + rule.first * first.free_line_speed) -
      rule.first * first.velocities.front().r;
  return shifts;
}
} // namespace imbibe
