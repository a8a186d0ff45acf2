#include <imbibe/errors.h>
#include <imbibe/front/front.h>
#include <imbibe/numerics.h>

#include <utility>

namespace imbibe
{
namespace
{
bool segments_cross(Point a, Point b, Point c, Point d)
{
  return cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0;
}

std::vector<double> polygon_lengths(const std::vector<Point> &markers)
{
  std::vector<double> lengths{0};
  for (std::size_t i = 1; i < markers.size(); ++i)
    lengths.push_back(lengths.back() + distance(markers[i - 1], markers[i]));
  return lengths;
}

std::optional<std::size_t> find_crossing(const std::vector<Point> &markers)
{
  // Most fronts turn one way about the origin.
  if (std::adjacent_find(markers.begin(), markers.end(), [](Point a, Point b) { return cross(a, b) >= 0; }) ==
      markers.end())
    return std::nullopt;
  const std::vector<double> s = polygon_lengths(markers);
  for (std::size_t i = 0; i + 3 < markers.size(); ++i)
    for (std::size_t j = i + 2; j + 1 < markers.size();) {
      if (segments_cross(markers[i], markers[i + 1], markers[j], markers[j + 1]))
        return j;
      // The polygon needs at least this length to come back, so long tables are checked quickly.
      const double clearance = distance(markers[i], markers[j]) - (s[i + 1] - s[i]);
      j = std::max(j + 1, interval_of(s, s[j] + clearance));
    }
  return std::nullopt;
}

std::vector<Point> checked(std::vector<Point> markers)
{
  if (const auto flaw = find_flaw(markers))
    throw StageFailure("the front " + flaw->cause);
  return markers;
}

std::vector<double> component(const std::vector<Point> &points, double Point::*member)
{
  std::vector<double> values;
  values.reserve(points.size());
  for (const Point &point : points)
    values.push_back(point.*member);
  return values;
}
} // namespace

std::optional<Flaw> find_flaw(const std::vector<Point> &markers)
{
  if (markers.size() < SplineBasis::fewest_sites)
    return Flaw{0, "has fewer than " + std::to_string(SplineBasis::fewest_sites) + " points"};
  const std::size_t tip = markers.size() - 1;
  if (markers[0].z != 0)
    return Flaw{0, "does not reach the surface, z = 0"};
  if (markers[tip].r != 0)
    return Flaw{tip, "does not reach the axis, r = 0"};
  for (std::size_t i = 0; i <= tip; ++i) {
    if (!std::isfinite(markers[i].r) || !std::isfinite(markers[i].z))
      return Flaw{i, "is not finite"};
    if (i > 0 && markers[i].z >= 0)
      return Flaw{i, "comes back to the surface"};
    if (i < tip && markers[i].r <= 0)
      return Flaw{i, "meets the axis before its tip"};
    if (i > 0 && distance(markers[i], markers[i - 1]) == 0)
      return Flaw{i, "repeats a point"};
  }
  if (const auto marker = find_crossing(markers))
    return Flaw{*marker, "crosses itself"};
  for (std::size_t i = 1; i < tip; ++i)
    if (std::abs(angle_between(markers[i] - markers[i - 1], markers[i + 1] - markers[i])) > 135 * degree)
      return Flaw{i, "folds back on itself"};
  return std::nullopt;
}

Front::Front(std::vector<Point> markers)
    : markers_(checked(std::move(markers))), basis_(polygon_lengths(markers_)),
      r_(basis_.interpolate(component(markers_, &Point::r), Parity::odd)),
      z_(basis_.interpolate(component(markers_, &Point::z), Parity::even))
{}

double Front::widest_radius() const
{
  return std::max_element(markers_.begin(), markers_.end(), [](Point a, Point b) { return a.r < b.r; })->r;
}

Point Front::derivative(double s, int order) const
{
  const BasisValues even = basis_.at(s, Parity::even, order);
  return {even.with_other_parity().apply(r_), even.apply(z_)};
}

double Front::curvature(double s) const
{
  const Point first = derivative(s, 1);
  return cross(derivative(s, 2), first) / (dot(first, first) * norm(first));
}

double Front::spacing(std::size_t marker) const
{
  const std::size_t i = std::clamp<std::size_t>(marker, 1, markers_.size() - 2);
  return std::min(sites()[i] - sites()[i - 1], sites()[i + 1] - sites()[i]);
}

double Front::spacing_at(double s) const
{
  const std::size_t i = interval_of(sites(), s);
  return sites()[i + 1] - sites()[i];
}

double Front::marker_count_at(double s) const
{
  const std::size_t i = interval_of(sites(), s);
  return static_cast<double>(i) + (s - sites()[i]) / (sites()[i + 1] - sites()[i]);
}

double Front::site_at(double marker_count) const
{
  const std::size_t i = std::min(static_cast<std::size_t>(marker_count), markers_.size() - 2);
  return std::min(length(),
                  sites()[i] + (marker_count - static_cast<double>(i)) * (sites()[i + 1] - sites()[i]));
}
} // namespace imbibe
