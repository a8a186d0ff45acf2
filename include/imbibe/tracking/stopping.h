#pragma once

#include <imbibe/model/stops.h>
#include <imbibe/tracking/state.h>

namespace imbibe
{
/// A run lands on a limit to within this share.
inline constexpr double landing_tolerance = 1e-9;

Extent extent_of(const State &state, const Front &front);

/// Each time that the volume has grown by a quarter, notes how far the radius and the influx have changed.
/// A rate would be too noisy to tell. Nothing counts while a layer still lies ahead.
void pass_milestone(State &state, const Stage &stage, const Medium &medium);

std::optional<std::string> stop_reason(const State &state, const Stage &stage, const Stops &stops);
} // namespace imbibe
