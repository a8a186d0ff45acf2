#pragma once

#include <imbibe/point.h>

#include <vector>

namespace imbibe
{
/// How fine a mesh is. Lengths are relative, so that the mesh follows the wetted region. The *corner scale*
/// is the least of the front's depth, the width of the dry top and the depth of the first interface.
struct MeshControls
{
  double largest_size = 0.16;      ///< Over the region's widest radius.
  double contact_line_size = 0.03; ///< Over the corner scale.
  double edge_size = 0.004;        ///< At the drawing area's edge, over the corner scale.
  double growth = 1.35;            ///< The ratio of successive spine spacings, away from the contact line.
  double largest_ratio = 1.5;      ///< Bounds that ratio, and its inverse, everywhere.
  double spine_slenderness = 0.6;  ///< A spine's length over its distance from the next, at least.
  double front_turn = 9 * degree;  ///< The most that the front turns along one cell, in radians.
  double edge_grading = 0.3;       ///< Cell size over distance from the drawing area's edge.
  bool quarter_points = true;
  bool polish = true;

  /// A length that the spacing at the contact line does not go below; see sliver_spacing().
  double contact_line_floor = 0;

  /// The depths, rising, at which the medium jumps. Cell sides follow them.
  std::vector<double> interfaces;

  /// Whether the true front has kinks, which no refinement of a smooth curve would resolve.
  bool has_kinks = false;
};

/// Each level halves the sizes. Those at the two singular corners shrink faster, to keep the order.
MeshControls refined(MeshControls controls, double levels);
} // namespace imbibe
