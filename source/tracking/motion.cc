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

/// Damps short ripples in the speed so that no step is unstable. A ripple of wavenumber k relaxes at the rate
/// a k; with l about a x step, its share of the speed is multiplied by about 1 / sqrt(1 + l^2 k^2). Every
/// ripple too short for the step then all but relaxes within it. That factor is a sum of terms 1 / (1 + l^2
/// k^2 / 16^j), each a banded solve. It keeps the speed's integral, and differs from 1 at second order in the
/// step.
class RippleFilter
{
public:
  RippleFilter(const Stage &stage, const Model &model, const Numerics &numerics, double step)
  {
    if (!numerics.step.linearly_implicit)
      return;
    const Front &front = stage.front;
    for (const BoundaryPoint &point : boundary_quadrature(stage.mesh, stage.mesh.front)) {
      double s = 0;
      for (std::size_t k = 0; k < 3; ++k)
        s += point.shape[k] * stage.mesh.front_sites[point.first + k];
      const double travel = step * ripple_at(stage, model, numerics, s).pace();
      const double safe_travel = 0.5 * numerics.step.courant * front.spacing_at(s);
      const double length = 0.85 * std::sqrt(std::max(0., square(travel) - square(safe_travel)));
      samples_.push_back({front.basis().at(s), front.basis().at(s, Parity::even, 1),
                          point.weight * model.medium->porosity(point.position), length});
      stiffest_ = std::max(stiffest_, length / front.spacing_at(s));
    }
  }

  std::vector<double> operator()(const std::vector<double> &spline) const
  {
    std::vector<double> load(spline.size());
    for (const Sample &sample : samples_)
      sample.values.add_to(load, sample.weight * sample.values.apply(spline));

    std::vector<double> filtered = spline;
    for (int j = 0; stiffest_ > 0.02 * std::pow(4, j); ++j) {
      const double shortening = std::pow(4, -j);
      BandMatrix matrix(spline.size());
      for (const Sample &sample : samples_) {
        matrix.add_outer_product(sample.weight, sample.values);
        matrix.add_outer_product(sample.weight * square(shortening * sample.length), sample.slopes);
      }
      const std::vector<double> term = matrix.solve(load);
      for (std::size_t i = 0; i < term.size(); ++i)
        filtered[i] += 0.75 * shortening * (term[i] - spline[i]);
    }
    return filtered;
  }

private:
  struct Sample
  {
    BasisValues values;
    BasisValues slopes;
    double weight;
    double length;
  };

  std::vector<Sample> samples_;
  double stiffest_ = 0;
};

/// The contact line's speed, and the normal speed relative to the markers that it carries along.
struct SplitSpeed
{
  double line_speed;
  std::vector<double> relative;
};

/// Only the relative speed is damped, so a corner that travels unchanged is left alone.
SplitSpeed split_speed(const Stage &stage, const std::vector<Point> &normals, const RippleFilter &damped)
{
  const Front &front = stage.front;
  std::vector<double> carried;
  for (std::size_t i = 0; i < normals.size(); ++i)
    carried.push_back(carried_share(front, front.sites()[i]) * normals[i].r);
  carried = damped(front.basis().interpolate(carried));
  std::vector<double> relative = damped(stage.speed);
  const double line_speed = relative.front() / carried.front();
  for (std::size_t i = 0; i < relative.size(); ++i)
    relative[i] -= line_speed * carried[i];
  return {line_speed, relative};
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

double carried_share(const Front &front, double s)
{
  return square(std::cos(pi / 2 * s / front.length()));
}

double contact_line_speed(const Stage &stage)
{
  return stage.normal_speed(0) / stage.front.normal(0).r;
}

double contact_line_velocity(const Stage &stage, const Model &model, const Numerics &numerics, double step)
{
  const std::vector<Point> normals = marker_normals(stage.front, numerics.smoothed_velocity);
  return split_speed(stage, normals, RippleFilter(stage, model, numerics, step)).line_speed *
         toe_restraint(stage, model, numerics);
}

Motion marker_motion(const Stage &stage, const Model &model, const Numerics &numerics, double step)
{
  const Front &front = stage.front;
  const std::vector<Point> normals = marker_normals(front, numerics.smoothed_velocity);
  const RippleFilter damped(stage, model, numerics, step);
  const auto [line_speed, relative] = split_speed(stage, normals, damped);

  // What the filter would take from the damped speed belongs to ripples that it holds back by a step.
  const std::vector<double> kept = damped(relative);
  Motion motion;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const double s = front.sites()[i];
    const BasisValues values = front.basis().at(s);
    motion.velocities.push_back(Point{line_speed * carried_share(front, s), 0} +
                                values.apply(relative) * normals[i]);
    motion.lags.push_back(step * std::abs(values.apply(relative) - values.apply(kept)));
  }
  motion.velocities.front() = {line_speed * toe_restraint(stage, model, numerics), 0};
  motion.velocities.back().r = 0;
  return motion;
}
} // namespace imbibe
