#pragma once

#include <imbibe/tracking/state.h>

namespace imbibe
{
/// What a pump has delivered by a time; nothing if its flow is too uneven until then to tell.
std::optional<double> delivered(const Reservoir &pump, double time);

/// A pump's film of this depth. Gravity shapes its edge however thin it is, and no formula gives that shape.
/// So it is grown from a column, at the pressure that gives the pump's flow at this depth. Throws
/// StageFailure.
State pumped_state(double depth, const Model &model, const Numerics &numerics);
} // namespace imbibe
