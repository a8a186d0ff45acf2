#pragma once

#include <imbibe/tracking/state.h>

namespace imbibe
{
/// The step to try first, and the one below which the front counts as broken down.
struct StepRange
{
  double proposal;
  double shortest;
  bool is_held_by_formula;
};

StepRange step_range(const State &state, const Stage &stage, const Model &model, const Numerics &numerics,
                     double left);

/// By what factor a step could have been longer, from its error and from the change in the front's angle and
/// curvature. Below 1 the step was too long. All three fronts have the same markers.
double step_margin(const Stage &start, const Front &euler, const Front &heun, const Numerics &numerics);
} // namespace imbibe
