#pragma once

#include <imbibe/model/drawing_area.h>
#include <imbibe/model/model.h>
#include <imbibe/model/stops.h>

#include <array>

namespace imbibe
{
/// x, y and z. An axisymmetric grid lies in the plane y = 0, with x = r.
using Place = std::array<double, 3>;

inline Point meridional(const Place &x)
{
  return {std::hypot(x[0], x[1]), x[2]};
}

/// How fine the grid is, as numbers of cells. Each level of refinement doubles them all.
struct GridControls
{
  double across_depth; ///< Cells at the front, over the wetted depth.
  double in_bulk;      ///< Cells anywhere in the wetted region, over that depth.
  double at_edge; ///< Cells at the drawing area's edge, over the lesser of that depth and its feature size.
  double around_edge; ///< The distance from that edge, over the size of a cell there.
};

GridControls grid_controls(bool three_dimensional, double refinement);

/// Without gravity w, the time integral of p + 1, obeys div(k grad w) = porosity where w > 0, and w >= 0. On
/// the drawing area w = head x time. The wetted region is where w > 0.
struct ObstacleProblem
{
  Model model;
  std::shared_ptr<const DrawingArea> area;
  bool three_dimensional = false;
  std::array<bool, 2> mirrored{}; ///< Whether only x >= 0, and only y >= 0, is solved.
  GridControls controls{};

  double head() const { return 1 + model.reservoir->pressure(0); }

  /// How far a flat front gets in a time, in the medium at the surface.
  double reach(double time) const;
};

/// The coarse grid: equal cells that fill a box under the surface.
struct Box
{
  Place low;
  Place high;
  std::array<unsigned int, 3> cells;
};

/// Leaves this much room around the drawing area and below it. A plane of the grid lies on the first
/// interface.
Box box_around(const ObstacleProblem &problem, double room);

/// The tallest cell that sees a layer, given the interfaces' depths. The top layer ends on a plane of the
/// grid once cells are no taller than it; the others need several cells across.
double layer_size(const std::vector<double> &interfaces, std::size_t layer);

/// A time by which a uniform medium has absorbed this volume.
double time_to_absorb(const ObstacleProblem &problem, double volume);

/// To within a factor of about three.
double estimated_unknowns(const ObstacleProblem &problem, double time);
} // namespace imbibe
