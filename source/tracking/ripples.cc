#include <imbibe/mesh/sizes.h>
#include <imbibe/tracking/ripples.h>

#include <algorithm>

namespace imbibe
{
double ripple_speed(const Stage &stage, const Model &model, double s)
{
  return stage.normal_speed(s) + model.gravity * stage.front.normal(s).z;
}

double ill_posed_share(const Stage &stage, const Model &model)
{
  // The wall of a falling column is neutral, and must not count through the mesh's error.
  const double neutral = 0.02 * std::abs(model.gravity);
  const std::vector<double> &sites = stage.front.sites();
  double length = 0;
  for (std::size_t i = 1; i < sites.size(); ++i)
    if (ripple_speed(stage, model, (sites[i - 1] + sites[i]) / 2) < -neutral)
      length += sites[i] - sites[i - 1];
  return length / stage.front.length();
}

double sliver_spacing(const Stage &stage, const Model &model, double spacing_before, double step)
{
  const Front &front = stage.front;
  const double longest = sliver_share * front.length();
  double sliver = 0;
  for (double count = 0; front.site_at(count) < longest; count += 0.125)
    if (ripple_speed(stage, model, front.site_at(count)) < 0)
      sliver = front.site_at(count + 0.125);

  const double healing = std::max(stage.normal_speed(0), std::abs(model.gravity) / 2);
  const double widest = std::min(2 * longest, corner_scale(front, stage.drawing_radius) / 2);
  return std::clamp(std::max(3 * sliver, spacing_before - healing * step), 0., widest);
}
} // namespace imbibe
