#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
Parameters texture_parameters();

/// Gives the soil's parameters that are not set the means of its texture. Throws InputError.
void apply_textures(Settings &settings);
} // namespace imbibe
