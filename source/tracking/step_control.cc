#include <imbibe/mesh/sizes.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/step_control.h>

#include <algorithm>
#include <limits>

namespace imbibe
{

double stable_step(const Stage &stage, const std::vector<Point> &velocities, const Model &model,
                   const StepControls &controls)
{
  double rate = 0;
  for (std::size_t i = 0; i < velocities.size(); ++i) {
    const double s = stage.front.sites()[i];
    const Point tangent = stage.front.tangent(s);
    const double drift = -model.gravity * tangent.z - dot(velocities[i], tangent);
    rate = std::max(rate, std::hypot(ripple_speed(stage, model, s), drift) / stage.front.spacing(i));
  }
  return rate > 0 ? controls.courant / rate : std::numeric_limits<double>::max();
}

double step_margin(const Stage &start, const Front &euler, const Front &heun, const StepControls &controls)
{
  const Front &before = start.front;
  const double corner = corner_scale(before, start.drawing_radius);
  const double thickness = std::min(before.depth(), before.widest_radius());
  double usage = std::numeric_limits<double>::min();
  for (std::size_t i = 0; i < before.markers().size(); ++i) {
    const double s = before.sites()[i];
    const double later = heun.sites()[i];
    const double error = std::abs(dot(heun.markers()[i] - euler.markers()[i], before.normal(s)));
    const double turn = std::abs(angle_between(before.tangent(s), heun.tangent(later)));
    const double bend = std::abs(heun.curvature(later) - before.curvature(s)) * before.spacing(i);
    usage = std::max({usage, std::sqrt(error / (controls.tolerance * std::min(corner + s, thickness))),
                      turn / controls.largest_turn, bend / controls.largest_bend});
  }
  return 1 / usage;
}

} // namespace imbibe
