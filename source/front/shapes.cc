#include <imbibe/front/shapes.h>

namespace imbibe
{
namespace
{
constexpr int intervals = 2000;

/// Joins the two given ends through curve(x), 0 < x < 1.
template <typename Curve>
Front sampled(Point contact_line, const Curve &curve, Point tip)
{
  std::vector<Point> markers{contact_line};
  for (int i = 1; i < intervals; ++i)
    markers.push_back(curve(static_cast<double>(i) / intervals));
  markers.push_back(tip);
  return Front(std::move(markers));
}
} // namespace

double smallest_ellipse_angle(double radius, double depth)
{
  return std::atan2(2 * depth, radius);
}

Front ellipse_front(double radius, double depth, double angle)
{
  const double centre =
      square(depth) * std::cos(angle) / (radius * std::sin(angle) - 2 * depth * std::cos(angle));
  const double half_height = centre + depth;
  const double half_width = radius * half_height / std::sqrt(depth * (depth + 2 * centre));
  const double sweep = std::atan2(radius / half_width, centre / half_height);

  // Measured from the tip, so that nothing cancels when the ellipse is nearly a parabola.
  const auto curve = [&](double x) {
    const double phase = sweep * (1 - x * std::sqrt(x));
    return Point{half_width * std::sin(phase), 2 * half_height * square(std::sin(phase / 2)) - depth};
  };
  return sampled({radius, 0}, curve, {0, -depth});
}

Front stretched(const Front &front, double factor)
{
  if (factor == 1)
    return front;
  std::vector<Point> markers{front.markers().front()};
  for (std::size_t half = 1; half < 2 * (front.markers().size() - 1); ++half)
    markers.push_back(front.position(front.site_at(static_cast<double>(half) / 2)));
  markers.push_back(front.markers().back());
  for (Point &marker : markers)
    marker.z *= factor;
  return Front(std::move(markers));
}

Front early_front(double drawing_radius, double depth)
{
  const double overhang = 2 * depth / pi;
  const double span = std::log(2 + drawing_radius / overhang);
  const auto curve = [&](double x) {
    const double stream = std::expm1(span * x);
    return Point{drawing_radius + overhang * (1 - stream * std::tanh(stream)), -depth * std::tanh(stream)};
  };
  return sampled({drawing_radius + overhang, 0}, curve, {0, -depth});
}
} // namespace imbibe
