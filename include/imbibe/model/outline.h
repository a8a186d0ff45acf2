#pragma once

#include <imbibe/model/drawing_area.h>

namespace imbibe
{
/// A body as it is seen from above, centred on the axis. By itself it is the whole plane.
class Outline
{
public:
  Outline() = default;
  static Outline circle(double radius) { return {true, radius, radius}; }
  static Outline rectangle(double half_length, double half_width) { return {false, half_length, half_width}; }

  bool is_finite() const { return std::isfinite(halves_[0]); }
  bool is_round() const { return is_round_; }
  /// Half its size along x or y.
  double half(int axis) const { return halves_[axis]; }
  /// The distance of its furthest point from the axis.
  double radius() const { return is_round_ ? halves_[0] : std::hypot(halves_[0], halves_[1]); }
  Bounds bounds() const { return {-halves_[0], halves_[0], -halves_[1], halves_[1]}; }
  double area() const;
  /// From a point to the side; negative outside.
  double clearance(double x, double y) const;
  /// The point itself, if it is inside.
  std::array<double, 2> nearest_within(double x, double y) const;

  /// How much of its area, and of its side's length, lies in a box.
  double area_within(const Bounds &box) const;
  double side_within(const Bounds &box) const;
  /// How much of a line lies in it. The line crosses an axis at a place, and runs from `low` to `high`.
  double chord(int axis, double at, double low, double high) const;

private:
  Outline(bool is_round, double half_length, double half_width)
      : is_round_(is_round), halves_{half_length, half_width}
  {}

  bool is_round_ = true;
  std::array<double, 2> halves_{Range::unbounded, Range::unbounded};
};
} // namespace imbibe
