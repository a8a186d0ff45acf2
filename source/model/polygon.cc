#include <imbibe/model/polygon.h>

#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/strategies/strategies.hpp>

#include <algorithm>
#include <map>
#include <numeric>

namespace imbibe
{
namespace
{
double along_axis(Point point, int axis)
{
  return axis == 0 ? point.r : point.z;
}

bool is_in_box(Point point, const Bounds &box)
{
  return box.gap_to(point.r, point.z) <= 0;
}

Box box_of(const Bounds &bounds)
{
  return {{bounds.x_min, bounds.y_min, 0}, {bounds.x_max, bounds.y_max, 0}};
}

std::vector<Segment> sides_of(const std::vector<Ring> &rings)
{
  std::vector<Segment> sides;
  for (const Ring &ring : rings)
    for (std::size_t i = 0; i < ring.size(); ++i)
      sides.push_back({ring[i], ring[(i + 1) % ring.size()]});
  return sides;
}

BoxIndex index_of(const std::vector<Segment> &sides)
{
  std::vector<Box> boxes(sides.size());
  std::transform(sides.begin(), sides.end(), boxes.begin(), [](const Segment &side) {
    return box_of(bounds_of({side.from, side.to}));
  });
  return BoxIndex(boxes);
}

/// Where a side crosses a line across an axis. An end on the line counts as below it.
std::optional<double> crossing_of(const Segment &side, int axis, double at)
{
  const double from = along_axis(side.from, axis);
  const double to = along_axis(side.to, axis);
  if ((from > at) == (to > at))
    return std::nullopt;
  return along_axis(side.from + (at - from) / (to - from) * (side.to - side.from), 1 - axis);
}

bool do_meet(const Segment &a, const Segment &b)
{
  const auto straddles = [](const Segment &line, const Segment &other) {
    return cross(line.to - line.from, other.from - line.from) *
               cross(line.to - line.from, other.to - line.from) <=
           0;
  };
  return straddles(a, b) && straddles(b, a); // Their boxes meet, which settles it for two in one line.
}

/// The mean of a straight line's values, each held within 0 and a height.
double mean_clamped(double first, double last, double height)
{
  const auto [low, high] = std::minmax(first, last);
  const double from = std::clamp(low, 0., height);
  const double to = std::clamp(high, 0., height);
  if (from == to)
    return from;
  return ((to - from) * (from + to) / 2 + (high - to) * height) / (high - low);
}
} // namespace

Point Segment::nearest(Point point) const
{
  const Point side = to - from;
  return from + std::clamp(dot(point - from, side) / dot(side, side), 0., 1.) * side;
}

std::optional<Segment> Segment::within(const Bounds &box) const
{
  double first = 0;
  double last = 1;
  for (const int axis : {0, 1}) {
    const double rise = along_axis(to - from, axis);
    const double low = (axis == 0 ? box.x_min : box.y_min) - along_axis(from, axis);
    const double high = (axis == 0 ? box.x_max : box.y_max) - along_axis(from, axis);
    if (rise == 0 && (low > 0 || high <= 0))
      return std::nullopt;
    if (rise != 0) {
      first = std::max(first, std::min(low / rise, high / rise));
      last = std::min(last, std::max(low / rise, high / rise));
    }
  }
  return first < last ? std::optional(Segment{from + first * (to - from), from + last * (to - from)})
                      : std::nullopt;
}

Bounds bounds_of(const std::vector<Point> &points)
{
  Bounds all{Range::unbounded, -Range::unbounded, Range::unbounded, -Range::unbounded};
  for (const auto [x, y] : points)
    all = {std::min(all.x_min, x), std::max(all.x_max, x), std::min(all.y_min, y), std::max(all.y_max, y)};
  return all;
}

Polygon::Polygon(std::vector<Ring> rings)
    : rings_(std::move(rings)), sides_(sides_of(rings_)), bounds_(bounds_of({})), index_(index_of(sides_))
{
  std::vector<Point> corners;
  for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
    corners.insert(corners.end(), rings_[ring].begin(), rings_[ring].end());
    their_rings_.resize(corners.size(), ring);
  }
  bounds_ = bounds_of(corners);
  for (Ring &ring : rings_) {
    const std::vector<Segment> own = sides_of({ring});
    const Segment longest = *std::max_element(
        own.begin(), own.end(), [](const Segment &a, const Segment &b) { return a.length() < b.length(); });
    if (!contains(midpoint(longest.from, longest.to) + 1e-8 * perpendicular(longest.to - longest.from)))
      std::reverse(ring.begin(), ring.end());
  }
  sides_ = sides_of(rings_);
  index_ = index_of(sides_);
}

std::vector<std::size_t> Polygon::sides_near(const Bounds &box) const
{
  return index_.meeting(box_of(box));
}

double length_of(const std::vector<Segment> &segments)
{
  return std::accumulate(segments.begin(), segments.end(), 0.,
                         [](double sum, const Segment &side) { return sum + side.length(); });
}

std::optional<Point> Polygon::crossing() const
{
  for (std::size_t i = 0; i < sides_.size(); ++i)
    for (const std::size_t j : sides_near(bounds_of({sides_[i].from, sides_[i].to}))) {
      const bool are_neighbours =
          their_rings_[i] == their_rings_[j] && (j == i + 1 || j + 1 == i + rings_[their_rings_[i]].size());
      if (j > i && !are_neighbours && do_meet(sides_[i], sides_[j]))
        return sides_[i].nearest(sides_[j].nearest(midpoint(sides_[i].from, sides_[i].to)));
    }
  return std::nullopt;
}

bool Polygon::contains(Point point) const
{
  bool is_inside = false;
  for (const std::size_t i : sides_near({point.r, point.r, point.z, std::max(point.z, bounds_.y_max)}))
    is_inside = is_inside != (crossing_of(sides_[i], 0, point.r) > point.z);
  return is_inside;
}

Point Polygon::nearest_on_side(Point point) const
{
  Point nearest = sides_[index_.nearest({point.r, point.z, 0})].nearest(point);
  for (const std::size_t i : index_.meeting(box_around({point.r, point.z, distance(point, nearest)})))
    if (const Point own = sides_[i].nearest(point); distance(point, own) < distance(point, nearest))
      nearest = own;
  return nearest;
}

/// By Green's theorem: each side adds or takes away what of the box lies below it.
double Polygon::area_within(const Bounds &box) const
{
  double area = 0;
  for (const std::size_t i :
       sides_near({box.x_min, box.x_max, box.y_min, std::max(box.y_max, bounds_.y_max)})) {
    const auto [from, to] = sides_[i];
    const double first = std::clamp(from.r, box.x_min, box.x_max);
    const double last = std::clamp(to.r, box.x_min, box.x_max);
    const auto height = [&, start = from, side = to - from](double x) {
      return start.z - box.y_min + (x - start.r) / side.r * side.z;
    };
    if (first != last)
      area += (first - last) * mean_clamped(height(first), height(last), box.y_max - box.y_min);
  }
  return area;
}

double Polygon::chord(int axis, double at, double low, double high) const
{
  const double far = std::max({high, bounds_.x_max, bounds_.y_max});
  double length = 0;
  for (const std::size_t i : sides_near(axis == 0 ? Bounds{at, at, low, far} : Bounds{low, far, at, at}))
    if (const std::optional<double> place = crossing_of(sides_[i], axis, at))
      length += (std::clamp(*place, low, high) - low) *
                ((along_axis(sides_[i].to, axis) > at) == (axis == 0) ? -1 : 1);
  return length;
}

int Polygon::passes_through(const Bounds &box) const
{
  std::map<std::size_t, int> entries; // by the ring
  for (const std::size_t i : sides_near(box))
    if (sides_[i].within(box))
      entries[their_rings_[i]] += is_in_box(sides_[i].from, box) ? 0 : 1;
  int count = 0;
  for (const auto &[ring, own] : entries)
    count += own > 0 ? own : 2;
  return count;
}

Bounds Polygon::bounds_within(const Bounds &box) const
{
  std::vector<Point> points;
  for (const std::size_t i : sides_near(box))
    if (const std::optional<Segment> part = sides_[i].within(box))
      points.insert(points.end(), {part->from, part->to});
  for (const double x : {box.x_min, box.x_max})
    for (const double y : {box.y_min, box.y_max})
      if (contains({x, y}))
        points.push_back({x, y});
  return points.empty() ? box : bounds_of(points);
}

/// By Douglas and Peucker's method, from the corner that lies furthest out, which must stay.
Ring simplified(const Ring &ring, double tolerance)
{
  using Corner = boost::geometry::model::d2::point_xy<double>;
  const std::size_t first =
      std::min_element(ring.begin(), ring.end(),
                       [](Point a, Point b) { return a.r + 0.7 * a.z < b.r + 0.7 * b.z; }) -
      ring.begin();
  boost::geometry::model::linestring<Corner> line;
  for (std::size_t i = 0; i <= ring.size(); ++i)
    line.emplace_back(ring[(first + i) % ring.size()].r, ring[(first + i) % ring.size()].z);
  boost::geometry::model::linestring<Corner> kept;
  boost::geometry::simplify(line, kept, tolerance);
  Ring corners;
  for (std::size_t i = 0; i + 1 < kept.size(); ++i)
    corners.push_back({kept[i].x(), kept[i].y()});
  return corners;
}
} // namespace imbibe
