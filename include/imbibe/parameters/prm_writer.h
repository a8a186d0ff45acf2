#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
/// A case file with the settings that were read.
std::string settings_in_force(const Settings &settings);

/// One with only those that were set, which is easier to change.
std::string settings_as_set(const Settings &settings);

/// One with every parameter's documentation, and with those that were not read as comments.
std::string documented_settings(const Settings &settings);

/// The parameter reference, in Markdown.
std::string parameter_reference(const Settings &settings);
} // namespace imbibe
