#include <imbibe/errors.h>
#include <imbibe/front/front.h>
#include <imbibe/tables/front_outline.h>
#include <imbibe/tables/lines.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// How far an end may be off, as a share of the front's size: unnoted, and at all.
constexpr double rounding = 1e-6;
constexpr double most_slip = 0.02;

/// In a thin film or a narrow finger, the slip is also held to this share of the lesser size.
constexpr double most_slip_across = 0.1;

/// Two halves are of one front if their areas differ by less than this share.
constexpr double most_asymmetry = 0.1;

/// An order that was found by sorting is believed only if the front then turns less at each point.
constexpr double sharpest_sorted_turn = 50 * degree;

/// So many points between two visits to the surface or the axis make another front, and not a stray point.
constexpr std::size_t fewest_points_between = 5;

std::optional<Flaw> flaw_of(const ListedCurve &outline)
{
  std::vector<Point> points;
  points.reserve(outline.size());
  for (const ListedPoint &listed : outline)
    points.push_back(listed.point);
  return find_flaw(points);
}

Point size_of(const ListedCurve &outline)
{
  const BoundingBox box = bounds_of(outline);
  return box.high - box.low;
}

/// How far from the axis and from the surface a point may be meant to be on them.
Point slip_of(const ListedCurve &outline)
{
  const Point size = size_of(outline);
  const double slip = most_slip * std::max(size.r, size.z);
  return {std::min(slip, most_slip_across * size.r), std::min(slip, most_slip_across * size.z)};
}

ListedCurve scaled(ListedCurve outline, Point factors, double axis = 0)
{
  for (ListedPoint &listed : outline)
    listed.point = {(listed.point.r - axis) * factors.r, listed.point.z * factors.z};
  return outline;
}

/// From the outer end to the inner, with each end on its line if it is within the slip of it.
ListedCurve snapped(ListedCurve outline, Point slip)
{
  if (outline.front().point.r < outline.back().point.r)
    std::reverse(outline.begin(), outline.end());
  double &z = outline.front().point.z;
  double &r = outline.back().point.r;
  z = std::abs(z) < slip.z ? 0 : z;
  r = std::abs(r) < slip.r ? 0 : r;
  return outline;
}

/// By the angle below the surface, as seen from the origin. A point that is listed twice is kept once.
ListedCurve sorted(ListedCurve outline)
{
  const auto angle = [](const ListedPoint &listed) { return std::atan2(-listed.point.z, listed.point.r); };
  std::stable_sort(outline.begin(), outline.end(),
                   [&](const auto &a, const auto &b) { return angle(a) < angle(b); });
  const auto same = [](const ListedPoint &a, const ListedPoint &b) {
    return distance(a.point, b.point) == 0;
  };
  outline.erase(std::unique(outline.begin(), outline.end(), same), outline.end());
  return outline;
}

bool is_smooth(const ListedCurve &outline)
{
  const Point size = size_of(outline);
  const ListedCurve round = scaled(outline, {1 / size.r, 1 / size.z});
  for (std::size_t i = 1; i + 1 < round.size(); ++i)
    if (std::abs(angle_between(round[i].point - round[i - 1].point, round[i + 1].point - round[i].point)) >
        sharpest_sorted_turn)
      return false;
  return true;
}

double area_behind(const ListedCurve &half)
{
  const ListedCurve outline = sorted(half);
  double area = 0;
  for (std::size_t i = 1; i < outline.size(); ++i)
    area += cross(outline[i].point, outline[i - 1].point) / 2;
  return area;
}

/// Where the axis is, if the outline meets the surface on both sides of its middle.
std::optional<double> axis_between_halves(const ListedCurve &outline)
{
  const Point slip = slip_of(outline);
  const BoundingBox box = bounds_of(outline);
  const double middle = (box.low.r + box.high.r) / 2;
  std::optional<Point> left;
  std::optional<Point> right;
  for (const auto &[point, line] : outline)
    if (std::optional<Point> &end = point.r < middle ? left : right; !end || point.z > end->z)
      end = point;
  if (!left || !right || left->z < -slip.z || right->z < -slip.z)
    return std::nullopt;
  const double axis = (left->r + right->r) / 2;
  if (std::abs(axis - middle) > most_asymmetry * size_of(outline).r)
    return std::nullopt;
  const bool has_tip_at_zero = std::any_of(outline.begin(), outline.end(), [&](const ListedPoint &listed) {
    return std::abs(listed.point.r) < rounding * box.high.r;
  });
  return has_tip_at_zero && std::abs(axis) < slip.r ? 0 : axis;
}

/// The points with r > 0, and the tip. If none is listed there, it is found as z is even in r.
ListedCurve right_half(const ListedCurve &both)
{
  const auto by_distance = [](const ListedPoint &a, const ListedPoint &b) {
    return std::abs(a.point.r) < std::abs(b.point.r);
  };
  const ListedPoint nearest = *std::min_element(both.begin(), both.end(), by_distance);
  const bool is_tip = std::abs(nearest.point.r) < slip_of(both).r / 2;
  ListedCurve half;
  std::copy_if(both.begin(), both.end(), std::back_inserter(half), [&](const ListedPoint &listed) {
    return listed.point.r > 0 || (is_tip && listed.point.r == nearest.point.r);
  });
  if (is_tip || half.size() < 2)
    return half;
  ListedCurve inner(2);
  std::partial_sort_copy(half.begin(), half.end(), inner.begin(), inner.end(), by_distance);
  const Point a = inner[0].point;
  const Point b = inner[1].point;
  const double depth = a.z - (b.z - a.z) * square(a.r) / (square(b.r) - square(a.r));
  half.insert(half.front().line == inner[0].line ? half.begin() : half.end(), {{0, depth}, inner[0].line});
  return half;
}

/// The line at which the outline is back at the surface or the axis, after a whole front.
std::optional<std::size_t> second_front(const ListedCurve &outline)
{
  const Point slip = slip_of(outline);
  std::optional<std::size_t> found;
  for (double Point::*const coordinate : {&Point::z, &Point::r}) {
    std::optional<std::size_t> last_visit;
    for (std::size_t i = 0; i < found.value_or(outline.size()); ++i)
      if (std::abs(outline[i].point.*coordinate) < slip.*coordinate) {
        if (last_visit && i - *last_visit > fewest_points_between)
          found = i;
        last_visit = i;
      }
  }
  return found ? std::optional(outline[*found].line) : std::nullopt;
}

class Mender
{
public:
  Mender(const OutlineSource &source, std::vector<std::string> &warnings)
      : source_(source), warnings_(warnings)
  {}

  ListedCurve below_surface(const ListedCurve &outline)
  {
    const BoundingBox box = bounds_of(outline);
    const bool grows_downwards = box.high.z > -box.low.z;
    const double top = grows_downwards ? box.low.z : box.high.z;
    if (std::abs(top) > slip_of(outline).z) {
      const auto at = std::find_if(outline.begin(), outline.end(),
                                   [&](const auto &listed) { return listed.point.z == top; });
      fail(at->line,
           std::string(box.low.z * box.high.z < 0 ? "the front crosses" : "the front does not reach") +
               " the surface, z = 0: its z runs from " + length(box.low.z) + " to " + length(box.high.z) +
               origin_advice);
    }
    if (grows_downwards && !source_.has_depth)
      warn("z is positive, and is taken as the depth below the surface");
    if (!grows_downwards && source_.has_depth)
      warn("the depth is negative, and is taken as z");
    return scaled(outline, {1, grows_downwards ? -1. : 1.});
  }

  ListedCurve right_of_axis(const ListedCurve &outline)
  {
    if (const std::optional<double> axis = axis_between_halves(outline))
      return one_half(outline, *axis);
    if (const BoundingBox box = bounds_of(outline); box.high.r >= -box.low.r / 2)
      return outline;
    warn("r is negative, and is taken as the distance from the axis");
    return scaled(outline, {-1, 1});
  }

  ListedCurve in_order(const ListedCurve &outline)
  {
    const Point slip = slip_of(outline);
    const std::optional<Flaw> flaw = flaw_of(snapped(outline, slip));
    if (!flaw)
      return with_ends_snapped(outline, slip);
    if (const ListedCurve other = sorted(outline); !flaw_of(snapped(other, slip)) && is_smooth(other)) {
      warn("the points are not in order along the front, and are sorted from the surface to the axis");
      return with_ends_snapped(other, slip);
    }
    if (const std::optional<std::size_t> line = second_front(outline))
      fail(*line,
           "the points are back at the surface or the axis, so the table holds more than one front, or its "
           "points are out of order. List one front, in order");
    check_ends(outline, slip);
    const ListedPoint at = snapped(outline, slip)[flaw->marker];
    const bool is_at_an_end = at.line == outline.front().line || at.line == outline.back().line;
    fail(at.line, is_at_an_end
                      ? "the list ends here, but the front does not. List the points in order, from the "
                        "surface to the axis"
                      : "the front " + flaw->cause + ". Check this point, and the order of the points");
  }

private:
  static constexpr const char *origin_advice =
      ". If these are an image's coordinates, subtract those of the point where the axis meets the surface";

  std::string length(double value) const
  {
    return in_fitting_unit(value, source_.is_in_metres ? "m" : "", 4);
  }

  void warn(const std::string &text) { warnings_.push_back(source_.name + ": " + text); }

  [[noreturn]] void fail(std::size_t line, const std::string &problem) const
  {
    throw InputError(place_in(source_.name, line) + ": " + problem);
  }

  ListedCurve one_half(const ListedCurve &both, double axis)
  {
    ListedCurve right = right_half(scaled(both, {1, 1}, axis));
    const double right_area = area_behind(right);
    const double left_area = area_behind(right_half(scaled(both, {-1, 1}, axis)));
    const double asymmetry = std::abs(right_area - left_area) / std::max(right_area, left_area);
    const std::string halves = "both halves of a front are listed, about an axis at r = " + length(axis);
    const std::string difference =
        "their areas differ by " + to_text(std::round(1000 * asymmetry) / 10) + " %";
    if (right.size() < SplineBasis::fewest_sites)
      throw InputError(source_.name + ": " + halves + ", but one half needs at least " +
                       std::to_string(SplineBasis::fewest_sites) + " points");
    if (!(asymmetry < most_asymmetry))
      throw InputError(source_.name + ": " + halves + ", but " + difference + ". Keep one half of one front");
    warn(halves + "; " + difference + ", and the one at larger r is taken");
    return right;
  }

  ListedCurve with_ends_snapped(const ListedCurve &outline, Point slip)
  {
    const ListedCurve before = snapped(outline, {});
    const double unnoted = rounding * std::min(size_of(outline).r, size_of(outline).z);
    const auto note = [&](const ListedPoint &end, double offset, const std::string &target) {
      if (std::abs(offset) >= unnoted)
        warnings_.push_back(place_in(source_.name, end.line) + ": this end is " + length(std::abs(offset)) +
                            " off the " + target + ", and is snapped to it");
    };
    note(before.front(), before.front().point.z, "surface");
    note(before.back(), before.back().point.r, "axis");
    return snapped(outline, slip);
  }

  /// Faults that no order of the points would mend.
  void check_ends(const ListedCurve &outline, Point slip) const
  {
    const ListedPoint inner = *std::min_element(
        outline.begin(), outline.end(), [](const auto &a, const auto &b) { return a.point.r < b.point.r; });
    if (std::abs(inner.point.r) >= slip.r)
      fail(inner.line, std::string(inner.point.r < 0 ? "the front crosses" : "the front does not reach") +
                           " the axis, r = 0: its r runs from " + length(inner.point.r) + " to " +
                           length(bounds_of(outline).high.r) + origin_advice);
    if (inner.point.z > -slip.z)
      fail(inner.line,
           "this point is at the origin, where the axis meets the surface, so it cannot be on the front. "
           "Measure r from the axis and z from the surface");
  }

  const OutlineSource &source_;
  std::vector<std::string> &warnings_;
};
} // namespace

BoundingBox bounds_of(const ListedCurve &outline)
{
  BoundingBox box{outline.front().point, outline.front().point};
  for (const auto &[point, line] : outline) {
    box.low = {std::min(box.low.r, point.r), std::min(box.low.z, point.z)};
    box.high = {std::max(box.high.r, point.r), std::max(box.high.z, point.z)};
  }
  return box;
}

ListedCurve as_front(ListedCurve outline, const OutlineSource &source, std::vector<std::string> &warnings)
{
  Mender mender(source, warnings);
  outline = mender.below_surface(outline);
  // However odd its shape, a front without a flaw is one half.
  if (flaw_of(snapped(outline, slip_of(outline))))
    outline = mender.right_of_axis(outline);
  return mender.in_order(outline);
}
} // namespace imbibe
