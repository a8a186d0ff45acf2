#include <imbibe/mesh/sizes.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/step_control.h>

namespace imbibe
{
namespace
{
/// A marker that passes through a kink changes its velocity at once, so no step is small enough to follow it
/// smoothly. The error there is the mesh's, and the steps need only match that.
constexpr double allowance_at_kink = 6;

/// The damped schemes are stable at any step while ripples drift less than the root of 3 times their decay.
constexpr double damped_drift = 1.5;

/// How much a damped scheme's gap at a marker counts. Heun's short steps leave no need for such care.
double weight_of_gap(const Stage &start, const Front &end, std::size_t marker, const Numerics &numerics)
{
  constexpr double film_slenderness = 4; // from which on the wetted region is a thin film
  constexpr double least_in_film = 1. / 6;
  constexpr double flattest_toe = 0.05;
  constexpr double at_interface = 10;

  const Front &front = start.front;
  if (!numerics.step.linearly_implicit)
    return 1;
  // Where the tip passes into another layer its speed jumps, and the gap is the error itself.
  if (marker + 1 == front.markers().size())
    for (const double depth : numerics.mesh.interfaces)
      if ((front.depth() < depth) != (end.depth() < depth))
        return at_interface;
  // The flatter the front meets the surface, the further an error shifts the contact line.
  const Point normal = front.normal(0);
  const double toe = marker == 0 && normal.z < 0 ? 1 / std::max(normal.r, flattest_toe) : 1;
  // An error at the edge of a thin film is a small part of its volume, and is soon outgrown.
  const bool is_at_edge = front.markers()[marker].r > start.supply.radius - film_slenderness * front.depth();
  const double film = std::clamp(film_slenderness * front.depth() / front.radius(), least_in_film, 1.);
  return toe * (numerics.step.in_powers_of_time && is_at_edge ? film : 1);
}

bool is_near_kink(const Front &front, std::size_t marker, const MeshControls &controls)
{
  const std::vector<Point> &x = front.markers();
  for (std::size_t i = std::max<std::size_t>(marker, 4) - 3;
       controls.has_kinks && i <= marker + 3 && i + 1 < x.size(); ++i)
    if (std::abs(angle_between(x[i] - x[i - 1], x[i + 1] - x[i])) > 1.3 * controls.front_turn)
      return true;
  return false;
}

/// Heun's stages see only a step's ends, so the supply must change nearly linearly between them.
StepAccuracy accuracy_of(const StepControls &controls)
{
  // Stepped in a power of what is left, the last of a drop can go in long steps.
  static constexpr double last_of_drop = 0.03;
  static constexpr double deepest_drain = 0.8;
  return {Range::unbounded, controls.tolerance, 1e-5, [&](double share) {
            return controls.linearly_implicit
                       ? std::min(deepest_drain,
                                  controls.largest_drain * std::max(1., std::cbrt(last_of_drop / share)))
                       : controls.largest_drain;
          }};
}

struct StepLimits
{
  double explicit_step; ///< The largest with which Heun's method damps every ripple of the markers.
  double in_force;      ///< What the chosen scheme and the user allow.
};

StepLimits step_limits(const Stage &stage, const Model &model, const Numerics &numerics)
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
        std::max(undamped_rate, (std::abs(ripple.drift) - damped_drift * ripple.decay) / front.spacing_at(s));
  }
  const double rate = controls.linearly_implicit ? std::min(explicit_rate, undamped_rate) : explicit_rate;
  return {controls.courant / explicit_rate, std::min(controls.courant / rate, controls.largest_step)};
}
} // namespace

StepRange step_range(const State &state, const Stage &stage, const Model &model, const Numerics &numerics,
                     double left)
{
  constexpr double collapsed_share = 1e-5; // of the explicit limit
  constexpr double share_at_jump =
      1e-7; // of the time: at a jump in a formula steps are short, however slow the front
  constexpr double rounded_away = 1e-13;

  const StepLimits limits = step_limits(stage, model, numerics);
  const double first = limits.explicit_step * (numerics.step.linearly_implicit ? 1 : 0.1);
  const double proposal = std::min(limits.in_force, state.next_step > 0 ? state.next_step : first);
  const double reach = std::min(proposal, left);
  const Reservoir &reservoir = *model.reservoir;
  const double followed = reservoir.longest_step(state, reach, stage.flow.influx, accuracy_of(numerics.step));
  const bool is_held = followed < reach && reservoir.course == Course::by_formula;

  double shortest =
      collapsed_share * std::min({limits.in_force, limits.explicit_step, left, is_held ? left : followed});
  if (!reservoir.is_steady())
    shortest = std::min(shortest, share_at_jump * (state.time > 0 ? state.time : reach));
  return {std::min(proposal, followed), std::max(shortest, rounded_away * state.time), is_held};
}

double step_margin(const Stage &start, const Front &euler, const Front &heun, const Numerics &numerics)
{
  const StepControls &controls = numerics.step;
  const Front &before = start.front;
  const double corner = corner_scale(before, start.supply.radius, numerics.mesh);
  const double thickness = std::min(before.depth(), before.widest_radius());
  // Damped, a small corner soon forgets an error of its own.
  const double least_scale =
      controls.linearly_implicit ? std::max(corner, std::sqrt(corner * thickness) / 2) : corner;
  double usage = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < before.markers().size(); ++i) {
    const double s = before.sites()[i];
    const double later = heun.sites()[i];
    const double error = std::abs(dot(heun.markers()[i] - euler.markers()[i], before.normal(s))) *
                         weight_of_gap(start, heun, i, numerics);
    const double turn = std::abs(angle_between(before.tangent(s), heun.tangent(later)));
    const double bend = std::abs(heun.curvature(later) - before.curvature(s)) * before.spacing(i);
    const bool at_kink = s > corner / 2 && is_near_kink(before, i, numerics.mesh);
    const double own =
        std::max({std::sqrt(error / (controls.tolerance * std::min(least_scale + s, thickness))),
                  turn / controls.largest_turn,
                  at_kink && controls.linearly_implicit ? 0 : bend / controls.largest_bend});
    usage = std::max(usage, own / (at_kink ? allowance_at_kink : 1));
  }
  return 1 / usage;
}
} // namespace imbibe
