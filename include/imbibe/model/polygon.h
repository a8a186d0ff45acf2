#pragma once

#include <imbibe/model/box_index.h>
#include <imbibe/model/drawing_area.h>
#include <imbibe/point.h>

#include <functional>
#include <optional>
#include <vector>

// Shapes in a plane. Here a Point's r and z are what Bounds calls x and y.
namespace imbibe
{
struct Segment
{
  Point from;
  Point to;

  double length() const { return distance(from, to); }
  Point nearest(Point point) const;

  /// Its part in a box, if it has one.
  std::optional<Segment> within(const Bounds &box) const;
};

double length_of(const std::vector<Segment> &segments);

/// Corners in turn. The last is joined to the first.
using Ring = std::vector<Point>;

/// What lies within an odd number of rings, so that it may have holes and several parts.
class Polygon
{
public:
  /// The rings may run either way. There must be one, and each needs three distinct corners.
  explicit Polygon(std::vector<Ring> rings);

  /// These have the inside on their left.
  const std::vector<Ring> &rings() const { return rings_; }
  const std::vector<Segment> &sides() const { return sides_; }

  const Bounds &bounds() const { return bounds_; }
  double area() const { return area_within(bounds_); }

  /// Where two sides cross or touch that are no neighbours. Nothing else here holds if there is such a place.
  std::optional<Point> crossing() const;

  bool contains(Point point) const;
  Point nearest_on_side(Point point) const;
  double area_within(const Bounds &box) const;

  /// How much of a line lies in it. The line crosses the first or the second axis at a place.
  double chord(int axis, double at, double low, double high) const;

  /// How often its sides enter a box. A ring that lies all in the box counts twice.
  int passes_through(const Bounds &box) const;

  /// Those of its part in a box, which must have one.
  Bounds bounds_within(const Bounds &box) const;

private:
  std::vector<std::size_t> sides_near(const Bounds &box) const;

  std::vector<Ring> rings_;
  std::vector<Segment> sides_;
  std::vector<std::size_t> their_rings_;
  Bounds bounds_;
  BoxIndex index_;
};

/// The least that hold some points.
Bounds bounds_of(const std::vector<Point> &points);

/// Without the corners that lie within a tolerance of the rest. It may be left with fewer than three.
Ring simplified(const Ring &ring, double tolerance);

/// Around the part of a box where a test holds, from so many samples each way. What slips between those is
/// not seen.
std::vector<Ring> traced(const std::function<bool(Point)> &is_inside, const Bounds &box, int lines);
} // namespace imbibe
