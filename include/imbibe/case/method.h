#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
Parameter method_parameter();

/// Sets the case's method, given its physics. Throws InputError, naming the two settings that clash, if the
/// chosen method or either cannot take it.
void choose_method(Settings &settings, Case &input);
} // namespace imbibe
