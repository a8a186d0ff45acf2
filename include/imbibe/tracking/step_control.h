#pragma once

#include <imbibe/tracking/state.h>

namespace imbibe
{
struct StepLimits
{
  double explicit_step; ///< The largest with which Heun's method damps every ripple of the markers.
  double in_force;      ///< What the chosen scheme, the reservoir and the user allow.
};

StepLimits step_limits(const State &state, const Stage &stage, const Model &model, const Numerics &numerics);

/// Shortens a step until the reservoir's radius and pressure change nearly linearly within it, since Heun's
/// stages see only its ends. A jump is passed in a very short step.
double step_for_reservoir(const State &state, double step, const Reservoir &reservoir,
                          const Numerics &numerics);

/// By what factor a step could have been longer, from its error and from the change in the front's angle and
/// curvature. Below 1 the step was too long. All three fronts have the same markers; for their lags see
/// Motion.
double step_margin(const Stage &start, const Front &euler, const Front &heun, const std::vector<double> &lags,
                   const Numerics &numerics);
} // namespace imbibe
