#pragma once

#include <imbibe/fixed_grid/richards/process.h>

#include <set>

namespace imbibe
{
/// How fine the grid and its steps are. All go by a plume's *length scale*, which is about its depth; see
/// Plumes.
struct GridControls
{
  double across_plume; ///< The length scale over a cell's size, at the front.
  double in_bulk;      ///< The same anywhere in the wetted region.
  double at_edge; ///< At the drawing area's edge, for the lesser of the length scale and the area's feature
                  ///< size.
  double around_edge;  ///< The distance from that edge, over the size of a cell there.
  double band;         ///< How many of the front's cells lie ahead of it, and behind.
  double largest_jump; ///< In the saturation from cell to cell, unless they are as small as at a front.
  double
      stride; ///< The root of a step's tolerance: about how far a front moves in one, over the length scale.
  double at_contact_line; ///< How many times smaller the front's cells are in the surface.

  double refinement = 0; ///< Each level doubles the numbers of cells and of steps.
  std::set<Shortcut> shortcuts = {};
};

struct GridProblem;
GridControls grid_controls(const GridProblem &problem, double refinement);
} // namespace imbibe
