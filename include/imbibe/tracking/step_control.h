#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// The largest step with which Heun's method damps every ripple that the markers can carry.
double stable_step(const Stage &stage, const std::vector<Point> &velocities, const Model &model,
                   const StepControls &controls);

/// By what factor a step could have been longer, from its error and from the change in the front's angle and
/// curvature. Below 1 the step was too long. All three fronts have the same markers.
double step_margin(const Stage &start, const Front &euler, const Front &heun, const StepControls &controls);

} // namespace imbibe
