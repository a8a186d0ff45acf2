#pragma once

#include <imbibe/fixed_grid/richards/background.h>
#include <imbibe/model/drawing_area.h>
#include <imbibe/model/model.h>
#include <imbibe/model/pattern.h>
#include <imbibe/model/retention.h>
#include <imbibe/model/stops.h>

#include <array>

namespace imbibe
{
/// x, y and z. An axisymmetric grid lies in the plane y = 0, with x = r.
using Place = std::array<double, 3>;

inline Point meridional(const Place &x)
{
  return {std::sqrt(x[0] * x[0] + x[1] * x[1]), x[2]};
}

/// How fine the grid and its steps are. The *span* is about the wetted region's depth; see span_of().
struct GridControls
{
  double across_span; ///< The span over a cell's size, at the front.
  double in_bulk;     ///< The same anywhere in the wetted region.
  double at_edge;     ///< At the drawing area's edge, for the lesser of the span and the area's feature size.
  double around_edge; ///< The distance from that edge, over the size of a cell there.
  double band;        ///< How many of the front's cells lie ahead of it, and behind.
  double largest_jump; ///< In the saturation from cell to cell, unless they are as small as at a front.
  double stride;       ///< How far the front moves in a step, over the span.

  double at_contact_line = 1; ///< How many times smaller the front's cells are in the surface.
};

/// Richards's equation in Kirchhoff's potential w: porosity dS/dt = div(k (grad w + gravity kappa z)), with S
/// and kappa functions of w.
struct GridProblem
{
  Model model;
  std::vector<Retention> curves;           ///< One for each layer.
  std::shared_ptr<const DrawingArea> area; ///< At time 0; of a pattern, that of all its drops.

  bool is_disc = true;
  bool three_dimensional = false;
  std::array<bool, 2> mirrored{}; ///< Whether only x >= 0, and only y >= 0, is solved.

  /// Then one step of any length from the dry start is exact, and is Baiocchi's obstacle problem.
  bool needs_no_steps = false;

  double least_span = 0; ///< A film thinner than this is soon outgrown, and not resolved.
  double largest_step = Range::unbounded;
  GridControls controls{};

  /// If the area is fed a drop at a time.
  DropPattern drops = {};
  bool lets_liquid_rest = true; ///< See Resting.

  /// If the initial water moves. The curves are then the whole ones.
  std::shared_ptr<const Background> background = nullptr;

  std::vector<Place> probes = {};

  /// A layer's pore space, for which its curve's saturation stands, over the part that is empty at the start.
  double capacity(int layer) const { return background ? background->capacity(layer) : 1; }

  /// Down to the first interface, or to the bottom.
  double top_thickness() const;

  /// Whether the flow under a disc is one-dimensional a few such spans from its edge.
  bool has_flat_core(double span) const;

  bool has_thin_film() const { return model.reservoir->outruns_front && is_sharp(); }
  bool is_sharp() const { return curves.front().is_sharp(); }

  /// A ring's wall runs between columns of cells of this width, each of which is inside or outside as a
  /// whole.
  double wall_width() const;
  bool is_within_wall(const Place &place) const;

  /// About how deep the liquid gets in a time after a dry start, and the reverse.
  double reach(double time) const;
  double time_to_reach(double depth) const;
};

/// Each level of refinement doubles the numbers of cells and of steps.
GridControls grid_controls(const GridProblem &problem, double refinement);

/// The longest step within which a pattern's drops may land.
double shared_step(const GridProblem &problem);

/// About the depth at which the first of these stops is reached.
double depth_at_stop(const GridProblem &problem, const Stops &stops);

} // namespace imbibe
