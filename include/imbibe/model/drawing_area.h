#pragma once

#include <imbibe/model/box_index.h>
#include <imbibe/model/option.h>

namespace imbibe
{
/// A rectangle in the surface.
struct Bounds
{
  double x_min, x_max, y_min, y_max;

  /// How far a point lies outside it, along x or along y; negative inside.
  double gap_to(double x, double y) const { return std::max({x_min - x, x - x_max, y_min - y, y - y_max}); }
};

/// The part of the surface z = 0 that the reservoir covers, for the fixed-grid method.
class DrawingArea
{
public:
  virtual ~DrawingArea() = default;

  virtual bool contains(double x, double y) const = 0;

  /// To the nearest edge. It may fall short beside a corner, and deep inside.
  virtual double edge_distance(double x, double y) const = 0;

  virtual Bounds bounds() const = 0;

  /// The radius, or half the width, of its narrowest part.
  virtual double feature_size() const = 0;

  /// The distance of its furthest point from the axis.
  virtual double radius() const = 0;
};

struct Disc
{
  double x, y, radius;

  /// Negative within it.
  double gap_to(double at_x, double at_y) const
  {
    return std::sqrt((at_x - x) * (at_x - x) + (at_y - y) * (at_y - y)) - radius;
  }
};

inline Box box_around(const Disc &disc)
{
  return {{disc.x - disc.radius, disc.y - disc.radius, 0}, {disc.x + disc.radius, disc.y + disc.radius, 0}};
}

BoxIndex index_of(const std::vector<Disc> &discs);

/// They may overlap.
std::shared_ptr<const DrawingArea> union_of(std::vector<Disc> discs);

std::shared_ptr<const DrawingArea> centred_rectangle(double half_length, double half_width);

Parameters drawing_area_parameters();
std::shared_ptr<const DrawingArea> read_drawing_area(Settings &settings, const Scales &scales);

/// Reservoir/Radius, dimensionless.
double read_drawing_radius(Settings &settings, const Scales &scales);
} // namespace imbibe
