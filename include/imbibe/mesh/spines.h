#pragma once

#include <imbibe/mesh/sizes.h>

namespace imbibe
{
/// An arc of the bipolar family whose focus is the contact line. It runs from its foot on the surface to its
/// head on the front. The first spine is the contact line itself, and the last one the axis.
struct Spine
{
  std::vector<Point> nodes; ///< From foot to head.
  double head_site = 0;     ///< The head's parameter on the front.
};

/// One spine stands on the drawing area's edge, unless that is so near the axis that the two would crowd.
std::vector<Spine> make_spines(const Front &front, double drawing_radius, const CellSizes &sizes,
                               const MeshControls &controls);

/// The bipolar coordinate that runs along the spines, from 0 at their feet.
double angle_along_spine(Point point, double focus);
} // namespace imbibe
