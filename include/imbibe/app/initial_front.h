#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
Parameters initial_front_parameters();

/// The state that a run starts from. Throws InputError unless its front can be meshed.
State read_start(Settings &settings, const Model &model, const Numerics &numerics);
} // namespace imbibe
