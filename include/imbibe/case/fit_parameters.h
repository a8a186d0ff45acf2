#pragma once

#include <imbibe/parameters/parameter.h>

namespace imbibe
{
/// A case does not read them; a fit does, and then makes cases without them.
Parameters fit_parameters();
} // namespace imbibe
