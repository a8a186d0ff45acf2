#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
inline constexpr const char *columns_path = "Fit/Columns";

/// One entry of Fit/Columns: "role: source (unit)".
struct Choice
{
  std::string role;   ///< A parameter's path, or the name that a column would have.
  std::string source; ///< With the brackets, which may be part of a heading or a formula.
  std::string bare;
  std::string unit;
};

/// Throws InputError.
std::vector<Choice> read_choices(Settings &settings);

std::vector<std::string> measured_names();

/// Those of a column's uncertainties. Without a name, the bare words.
std::vector<std::string> error_names(const std::string &name);
} // namespace imbibe
