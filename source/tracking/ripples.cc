#include <imbibe/mesh/sizes.h>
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
} // namespace

double ripple_speed(const Stage &stage, const Model &model, double s)
{
  return stage.normal_speed(s) + model.gravity * stage.front.normal(s).z;
}

double ill_posed_share(const Stage &stage, const Model &model)
{
  // The wall of a falling column is neutral, and must not count through the mesh's error.
  const double neutral = 0.02 * std::abs(model.gravity);
  double length = 0;
  for_each_piece(stage.front, [&](double from, double to) {
    if (ripple_speed(stage, model, (from + to) / 2) < -neutral)
      length += to - from;
  });
  return length / stage.front.length();
}

bool is_peeling(const Stage &stage, const Model &model)
{
  const Point normal = stage.front.normal(0);
  const bool lies_flat = normal.z > std::cos(30 * degree);
  return normal.r <= 0 ||
         (lies_flat && stage.normal_speed(0) < 0 && ill_posed_share(stage, model) > sliver_share);
}

double sliver_spacing(const Stage &stage, const Model &model, double spacing_before, double step)
{
  const Front &front = stage.front;
  const double longest = 3 * sliver_share * front.length();
  double sliver = 0;
  for_each_piece(front, [&](double from, double to) {
    if (from < longest && ripple_speed(stage, model, from) < 0)
      sliver = to;
  });

  const double healing = std::max(stage.normal_speed(0), std::abs(model.gravity) / 2);
  const double widest = std::min(2 * longest, corner_scale(front, stage.drawing_radius) / 2);
  return std::clamp(std::max(3 * sliver, spacing_before - healing * step), 0., widest);
}
} // namespace imbibe
