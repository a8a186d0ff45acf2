#pragma once

#include <imbibe/front/front.h>

namespace imbibe
{
/// The wanted distance between markers.
struct MarkerSpacing
{
  double smallest = 0; ///< At the contact line; nowhere is it smaller.
  double largest = 0;
  double slope = 0;            ///< The most that the spacing changes per unit length.
  double turn = 0;             ///< The most that the front turns between markers, in radians.
  double smallest_at_bend = 0; ///< Away from the contact line; at least `smallest`.
  /// The spacing is at most the slope times the distance from the drawing area's edge. A thin film has a
  /// step beneath that edge, and a receding drop takes it far from the contact line.
  Point edge;

  /// Within the front's width of the tip, the spacing is at most this.
  double largest_at_tip = 0;
};

/// The same curve through markers with the wanted spacing.
Front redistributed(const Front &front, const MarkerSpacing &spacing);
} // namespace imbibe
