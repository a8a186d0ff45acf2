#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
/// A formula with each measurement, such as "15 min", as its number in SI. The variables have the given unit.
/// Throws InputError for a unit that can have no place in it.
std::string without_units(const std::string &formula, const Settings &settings, const std::string &path,
                          const std::string &variable_unit);
} // namespace imbibe
