#include <imbibe/mesh/sizes.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripples.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// Visits the front in pieces much shorter than the marker spacing.
template <typename Visit>
void for_each_piece(const Front &front, const Visit &visit)
{
  constexpr std::size_t pieces = 8;
  for (std::size_t k = 0; k < pieces * (front.markers().size() - 1); ++k)
    visit(front.site_at(static_cast<double>(k) / pieces), front.site_at(static_cast<double>(k + 1) / pieces));
}

/// The flow along the front is driven by gravity alone, and shares its resistance with the flow across.
double resistance_at_front(const Model &model, double normal_speed, Point tangent)
{
  double resistance = model.inertia.resistance_at_slope(model.gravity * tangent.z);
  for (int round = 0; round < 4 && model.inertia.number > 0; ++round)
    resistance = (resistance +
                  model.inertia.resistance(norm({normal_speed, model.gravity * tangent.z / resistance}))) /
                 2;
  return resistance;
}
} // namespace

Ripple ripple_at(const Stage &stage, const Model &model, const Numerics &numerics, double s)
{
  const Point x = stage.front.position(s);
  const Point t = stage.front.tangent(s);
  const Point n = perpendicular(t);
  const double mobility = model.medium->permeability(x) / model.medium->porosity(x);

  // A front on a ramp of the suction is held there, as stiffly as the ramp is steep.
  const double dz = 1e-6 * stage.front.depth();
  const double ramp =
      (model.medium->suction(x.z + dz, numerics.sharpness) - model.medium->suction(x.z, numerics.sharpness)) /
      dz;
  const double speed = stage.normal_speed(s);
  const double falling_speed = mobility * (model.gravity - ramp) / resistance_at_front(model, speed, t);
  const Point shares = carried_shares(stage, numerics, s);
  const Point carried{shares.r * stage.contact_line_speed, -shares.z * stage.tip_speed};
  return {speed + falling_speed * n.z, -falling_speed * t.z - dot(carried, t)};
}

double ill_posed_share(const Stage &stage, const Model &model, const Numerics &numerics)
{
  // The pressure is least on the front then, by the maximum principle.
  if (model.gravity == 0 && model.medium->deepest_suction() == 1 &&
      (stage.supply.flow_rate || stage.supply.pressure >= -1))
    return 0;

  // The wall of a falling column is neutral, like the film that a receding drop has left. Neither must count
  // through the mesh's error.
  double fastest = std::abs(model.gravity) / model.inertia.resistance_at_slope(model.gravity);
  for (const double s : stage.front.sites())
    fastest = std::max(fastest, 0.5 * stage.normal_speed(s));
  double length = 0;
  for_each_piece(stage.front, [&](double from, double to) {
    if (ripple_at(stage, model, numerics, (from + to) / 2).decay < -0.02 * fastest)
      length += to - from;
  });
  return length / stage.front.length();
}

bool is_peeling(const Stage &stage, const Model &model, const Numerics &numerics)
{
  const Point normal = stage.front.normal(0);
  const bool lies_flat = normal.z > std::cos(30 * degree);
  return normal.r <= 0 ||
         (lies_flat && stage.normal_speed(0) < 0 && ill_posed_share(stage, model, numerics) > sliver_share);
}

double sliver_spacing(const Stage &stage, const Model &model, const Numerics &numerics, double spacing_before,
                      double step)
{
  const Front &front = stage.front;
  const double longest = 3 * sliver_share * front.length();
  double sliver = 0;
  for_each_piece(front, [&](double from, double to) {
    if (from < longest && model.gravity > 0 && ripple_at(stage, model, numerics, from).decay < 0)
      sliver = to;
  });
  const double healing = std::max(
      stage.normal_speed(0), std::abs(model.gravity) / model.inertia.resistance_at_slope(model.gravity) / 2);
  const double widest = std::min(2 * longest, corner_scale(front, stage.supply.radius, numerics.mesh) / 2);
  return std::clamp(std::max(3 * sliver, spacing_before - healing * step), 0., widest);
}
} // namespace imbibe
