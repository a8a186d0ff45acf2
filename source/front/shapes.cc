#include <imbibe/front/shapes.h>

namespace imbibe
{
namespace
{
/// Joins the two given ends through curve(x), 0 < x < 1.
template <typename Curve>
Front sampled(Point contact_line, const Curve &curve, Point tip, int intervals)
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

Front ellipse_front(double radius, double depth, double angle, double stretch, int intervals)
{
  const double centre =
      square(depth) * std::cos(angle) / (radius * std::sin(angle) - 2 * depth * std::cos(angle));
  const double half_height = centre + depth;
  const double half_width = radius * half_height / std::sqrt(depth * (depth + 2 * centre));
  const double sweep = std::atan2(radius / half_width, centre / half_height);

  // Measured from the tip, so that nothing cancels when the ellipse is nearly a parabola.
  const auto curve = [&](double x) {
    const double phase = sweep * (1 - x * std::sqrt(x));
    return Point{half_width * std::sin(phase),
                 (2 * half_height * square(std::sin(phase / 2)) - depth) / stretch};
  };
  return sampled({radius, 0}, curve, {0, -depth / stretch}, intervals);
}

Front early_front(double drawing_radius, double depth, double share_of_law, double stretch, int intervals)
{
  const double overhang = std::max(1 - share_of_law, 1e-3) * 2 * depth / pi;
  const double rounding = share_of_law * stretch * depth;
  const double span = std::log(2 + drawing_radius / overhang);
  const auto curve = [&](double x) {
    const double stream = std::expm1(span * x);
    return Point{drawing_radius + overhang * (1 - stream * std::tanh(stream)) + rounding / std::cosh(stream),
                 -depth * std::tanh(stream)};
  };
  return sampled({drawing_radius + overhang + rounding, 0}, curve, {0, -depth}, intervals);
}
} // namespace imbibe
