#pragma once

#include <imbibe/front/front.h>

// Initial fronts, sampled far more finely than any mesh needs.
namespace imbibe
{
/// The second is too few to run from, but tells a front's size.
inline constexpr int fine_intervals = 2000;
inline constexpr int rough_intervals = 64;

/// The angle that an ellipse of this radius and depth must exceed: r tan(angle) > 2 depth.
double smallest_ellipse_angle(double radius, double depth);

/// The arc of an ellipse through (radius, 0) and (0, -depth) that meets the surface at the angle, with its
/// depths then divided by the stretch.
Front ellipse_front(double radius, double depth, double angle, double stretch = 1,
                    int intervals = fine_intervals);

/// The front just after a dry start: flat under the drawing area, and at its edge the exact self-similar
/// solution of the plane problem. Its relative error is of the order of depth / drawing radius.
/// As far as a front law sets the pace instead of the flow, the edge is a quarter circle, in true depths.
Front early_front(double drawing_radius, double depth, double share_of_law = 0, double stretch = 1,
                  int intervals = fine_intervals);
} // namespace imbibe
