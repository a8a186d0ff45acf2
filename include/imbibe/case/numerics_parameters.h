#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tracking/stage.h>

namespace imbibe
{
Parameters numerics_parameters();

/// With Mesh/Refinement applied.
Numerics read_numerics(Settings &settings, const Scales &scales);
} // namespace imbibe
