#pragma once

#include <imbibe/front/spline.h>
#include <imbibe/point.h>

#include <optional>
#include <string>
#include <vector>

namespace imbibe
{
/// The wetting front: a cubic spline through markers, from the contact line (z = 0) to the tip (r = 0).
/// Its parameter s is the length of the polygon of markers.
class Front
{
public:
  /// Throws StageFailure if find_flaw() finds one.
  explicit Front(std::vector<Point> markers);

  const std::vector<Point> &markers() const { return markers_; }
  const SplineBasis &basis() const { return basis_; }
  const std::vector<double> &sites() const { return basis_.sites(); }

  double length() const { return sites().back(); }
  double radius() const { return markers_.front().r; }
  double depth() const { return -markers_.back().z; }

  /// The largest radius, which lies below the surface when the front bulges.
  double widest_radius() const;

  Point position(double s) const { return derivative(s, 0); }
  Point derivative(double s, int order) const;
  Point tangent(double s) const { return unit(derivative(s, 1)); }
  Point normal(double s) const { return perpendicular(tangent(s)); }

  /// In the meridional plane; positive where the wetted region is convex.
  double curvature(double s) const;

  /// The distance from a marker to its nearer neighbour.
  double spacing(std::size_t marker) const;

  /// The distance between the markers around a point.
  double spacing_at(double s) const;

  /// Position along the front counted in markers, and its inverse.
  double marker_count_at(double s) const;
  double site_at(double marker_count) const;

private:
  std::vector<Point> markers_;
  SplineBasis basis_;
  std::vector<double> r_;
  std::vector<double> z_;
};

/// Why some markers do not bound a wetted region.
struct Flaw
{
  std::size_t marker = 0;
  std::string cause;
};

std::optional<Flaw> find_flaw(const std::vector<Point> &markers);
} // namespace imbibe
