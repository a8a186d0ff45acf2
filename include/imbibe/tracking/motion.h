#pragma once

#include <imbibe/tracking/time_rule.h>

namespace imbibe
{
struct Motion
{
  /// The front's normal speed, plus a slide along the front with which the markers keep up with its ends.
  std::vector<Point> velocities;

  /// The contact line's, were it not held to the speed that a front law allows.
  double free_line_speed = 0;
};

/// Only the damped schemes make use of the step.
Motion marker_motion(const Stage &stage, const Model &model, const Numerics &numerics, double step);

/// That motion's at the contact line alone.
double contact_line_velocity(const Stage &stage, const Model &model, const Numerics &numerics, double step);

/// What a damped scheme adds to the markers of Euler's step, which took the given motion. Undamped, it is
/// Heun's correction. Ripples that are too short for the step get Newton's instead, which leaves them where
/// the flow wants them at the step's end, not a step behind.
std::vector<Point> damped_correction(const Stage &euler, const Motion &first, TimeRule rule,
                                     const Model &model, const Numerics &numerics);

/// The shares of the contact line's radial velocity and of the tip's vertical one that carry a marker along.
Point carried_shares(const Stage &stage, const Numerics &numerics, double s);
} // namespace imbibe
