#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
struct Motion
{
  /// The front's normal speed, plus a slide along the front with which the markers near the contact line
  /// keep up with it.
  std::vector<Point> velocities;

  /// How far behind each marker falls through the damping of the linearly implicit scheme. Both of Heun's
  /// stages share that error, so the gap between them does not show it.
  std::vector<double> lags;
};

/// Only the linearly implicit scheme makes use of the step.
Motion marker_motion(const Stage &stage, const Model &model, const Numerics &numerics, double step);

/// That motion's at the contact line alone.
double contact_line_velocity(const Stage &stage, const Model &model, const Numerics &numerics, double step);

/// From the normal speed there, without damping.
double contact_line_speed(const Stage &stage);

/// The share of the contact line's velocity that a marker follows.
double carried_share(const Front &front, double s);
} // namespace imbibe
