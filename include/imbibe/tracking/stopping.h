#pragma once

#include <imbibe/model/stops.h>
#include <imbibe/tracking/state.h>

namespace imbibe
{
/// A run lands on a limit to within this share.
inline constexpr double landing_tolerance = 1e-9;

Extent extent_of(const State &state, const Front &front);

/// Each time that the volume has grown by a quarter, notes whether the radius and the influx stayed the same.
/// A rate would be too noisy to tell.
void pass_milestone(State &state, const Stage &stage, double steady_tolerance);

std::optional<std::string> stop_reason(const State &state, const Stage &stage, const Stops &stops);
} // namespace imbibe
