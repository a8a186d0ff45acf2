#include <imbibe/errors.h>
#include <imbibe/mesh/sizes.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/step_control.h>

#include <boost/math/constants/constants.hpp>

namespace imbibe
{
namespace
{
/// A marker that passes through a kink changes its velocity at once, so no step is small enough to follow it
/// smoothly. The error there is the mesh's, and the steps need only match that.
constexpr double allowance_at_kink = 6;

bool is_near_kink(const Front &front, std::size_t marker, const MeshControls &controls)
{
  const std::vector<Point> &x = front.markers();
  for (std::size_t i = std::max<std::size_t>(marker, 4) - 3;
       controls.has_kinks && i <= marker + 3 && i + 1 < x.size(); ++i)
    if (std::abs(angle_between(x[i] - x[i - 1], x[i + 1] - x[i])) > 1.3 * controls.front_turn)
      return true;
  return false;
}
/// The relative error of the trapezoidal rule for the influx, as far as the reservoir's formulas tell.
double reservoir_error(const State &state, double step, const Reservoir &reservoir)
{
  const auto at = [&](double share) {
    const double time = state.time + share * step;
    return Supply{reservoir.radius(time, state.absorbed), reservoir.pressure(time)};
  };
  try {
    const Supply start = at(0);
    const Supply end = at(1);
    const double drive = std::max({0.05, std::abs(1 + start.pressure), std::abs(1 + end.pressure)});
    double error = square(end.radius / start.radius - 1) / 6;
    for (int i = 1; i <= 64; ++i) {
      const double share = std::fmod(i * boost::math::double_constants::phi, 1); // no period hides from these
      const Supply inner = at(share);
      error = std::max(
          {error, std::abs(inner.radius - start.radius - share * (end.radius - start.radius)) / start.radius,
           std::abs(inner.pressure - start.pressure - share * (end.pressure - start.pressure)) / drive});
    }
    return error;
  } catch (const StageFailure &) { // a formula leaves its range
    return Range::unbounded;
  }
}
} // namespace

double step_for_reservoir(const State &state, double step, const Reservoir &reservoir,
                          const Numerics &numerics)
{
  const double shortest = 1e-5 * (state.time > 0 ? state.time : step);
  while (!reservoir.is_steady() && step > shortest &&
         reservoir_error(state, step, reservoir) > numerics.step.tolerance)
    step *= 0.7;
  return step;
}

StepLimits step_limits(const State &state, const Stage &stage, const Model &model, const Numerics &numerics)
{
  const StepControls &controls = numerics.step;
  const Front &front = stage.front;
  double explicit_rate = std::numeric_limits<double>::min();
  double undamped_rate = explicit_rate;
  for (double count = 0; count <= static_cast<double>(front.markers().size() - 1); count += 0.5) {
    const double s = front.site_at(count);
    const Ripple ripple = ripple_at(stage, model, numerics, s);
    explicit_rate = std::max(explicit_rate, ripple.pace() / front.spacing_at(s));
    // The linearly implicit scheme cannot help where ripples drift faster than they decay, or grow.
    undamped_rate =
        std::max(undamped_rate, (std::abs(ripple.drift) - 2 * ripple.decay) / front.spacing_at(s));
  }
  const double rate = controls.linearly_implicit ? std::min(explicit_rate, undamped_rate) : explicit_rate;
  StepLimits limits{controls.courant / explicit_rate,
                    std::min(controls.courant / rate, controls.largest_step)};
  if (!model.reservoir->is_steady() && stage.flow.influx > 0)
    limits.in_force =
        std::min(limits.in_force,
                 controls.largest_drain * (model.reservoir->capacity() - state.absorbed) / stage.flow.influx);
  return limits;
}

double step_margin(const Stage &start, const Front &euler, const Front &heun, const std::vector<double> &lags,
                   const Numerics &numerics)
{
  const StepControls &controls = numerics.step;
  const Front &before = start.front;
  const double corner = corner_scale(before, start.supply.radius, numerics.mesh);
  const double thickness = std::min(before.depth(), before.widest_radius());
  // The flatter the front meets the surface, the further a lag shifts the contact line.
  const double lag_weight = 2 / std::max(before.normal(0).r, 0.05);
  double usage = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < before.markers().size(); ++i) {
    const double s = before.sites()[i];
    const double later = heun.sites()[i];
    const double error =
        std::abs(dot(heun.markers()[i] - euler.markers()[i], before.normal(s))) + lag_weight * lags[i];
    const double turn = std::abs(angle_between(before.tangent(s), heun.tangent(later)));
    const double bend = std::abs(heun.curvature(later) - before.curvature(s)) * before.spacing(i);
    const double own = std::max({std::sqrt(error / (controls.tolerance * std::min(corner + s, thickness))),
                                 turn / controls.largest_turn, bend / controls.largest_bend});
    usage = std::max(
        usage, own / (s > corner / 2 && is_near_kink(before, i, numerics.mesh) ? allowance_at_kink : 1));
  }
  return 1 / usage;
}
} // namespace imbibe
