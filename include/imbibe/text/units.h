#pragma once

#include <array>
#include <optional>
#include <string>

namespace imbibe
{
/// A multiple of a product of powers of the metre, the kilogram, the second and the degree.
struct Unit
{
  double factor = 1;
  std::array<int, 4> powers{};
};

/// Reads such as "mm", "mPa s", "kg/m^3" or "darcy". Letter case counts. All after a slash divides.
std::optional<Unit> parse_unit(const std::string &text);

/// A number and the text of its unit, which may be empty.
struct Measurement
{
  double number = 0;
  std::string unit;
};

/// Nothing unless the text begins with a finite number.
std::optional<Measurement> split_measurement(const std::string &text);
} // namespace imbibe
