#include <imbibe/model/outline.h>

namespace imbibe
{
namespace
{
/// A measure of a circle within a box, given that between the origin and a point of the first quadrant.
template <typename Measure>
double by_corners(const Bounds &box, const Measure &measure)
{
  const auto up_to = [&](double x, double y) {
    return std::copysign(measure(std::abs(x), std::abs(y)), x * y);
  };
  return up_to(box.x_max, box.y_max) - up_to(box.x_min, box.y_max) - up_to(box.x_max, box.y_min) +
         up_to(box.x_min, box.y_min);
}

/// Of the unit circle, up to a corner.
double arc_before(double x, double y)
{
  return std::max(0., std::asin(std::min(y, 1.)) - std::acos(std::min(x, 1.)));
}

double area_before(double x, double y)
{
  const auto triangle = [](double side) { return side < 1 ? side * std::sqrt(1 - square(side)) : 0; };
  return square(x) + square(y) <= 1 ? x * y : (triangle(x) + triangle(y) + arc_before(x, y)) / 2;
}

double overlap_with(double half, double low, double high)
{
  return std::max(0., std::min(high, half) - std::max(low, -half));
}
} // namespace

double Outline::area() const
{
  return (is_round_ ? pi : 4) * halves_[0] * halves_[1];
}

double Outline::clearance(double x, double y) const
{
  return is_round_ ? halves_[0] - norm({x, y}) : -bounds().gap_to(x, y);
}

std::array<double, 2> Outline::nearest_within(double x, double y) const
{
  if (!is_round_)
    return {std::clamp(x, -halves_[0], halves_[0]), std::clamp(y, -halves_[1], halves_[1])};
  const double share = clearance(x, y) < 0 ? halves_[0] / norm({x, y}) : 1;
  return {share * x, share * y};
}

double Outline::area_within(const Bounds &box) const
{
  const double radius = halves_[0];
  if (!is_round_ || clearance(std::max(-box.x_min, box.x_max), std::max(-box.y_min, box.y_max)) >= 0)
    return overlap_with(halves_[0], box.x_min, box.x_max) * overlap_with(halves_[1], box.y_min, box.y_max);
  if (clearance(std::clamp(0., box.x_min, box.x_max), std::clamp(0., box.y_min, box.y_max)) <= 0)
    return 0;
  return square(radius) *
         by_corners(box, [&](double x, double y) { return area_before(x / radius, y / radius); });
}

double Outline::side_within(const Bounds &box) const
{
  const double radius = halves_[0];
  if (is_round_)
    return radius * by_corners(box, [&](double x, double y) { return arc_before(x / radius, y / radius); });
  // A side that the box only touches from within counts, whatever the rounding.
  const auto sides = [](double half, double low, double high) {
    const double inside = (1 - 1e-9) * half;
    return (low < inside && inside <= high ? 1 : 0) + (low <= -inside && -inside < high ? 1 : 0);
  };
  return sides(halves_[0], box.x_min, box.x_max) * overlap_with(halves_[1], box.y_min, box.y_max) +
         sides(halves_[1], box.y_min, box.y_max) * overlap_with(halves_[0], box.x_min, box.x_max);
}

double Outline::chord(int axis, double at, double low, double high) const
{
  if (std::abs(at) >= halves_[axis])
    return 0;
  return overlap_with(is_round_ ? std::sqrt(square(halves_[0]) - square(at)) : halves_[1 - axis], low, high);
}
} // namespace imbibe
