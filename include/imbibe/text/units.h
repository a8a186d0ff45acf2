#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace imbibe
{
/// A multiple of a product of powers of the metre, the kilogram, the second and the degree.
struct Unit
{
  double factor = 1;
  std::array<double, 4> powers{}; ///< Whole or half, and so exact.
};

/// Reads such as "mm", "mPa s", "kg/(m s)", "/cm" or "darcy". Letter case counts. All after a slash divides.
std::optional<Unit> parse_unit(const std::string &text);

/// The units of the wanted dimension that differ from a text only in letter case, such as "mD" for "md".
std::vector<std::string> respellings(const std::string &text, const Unit &wanted);

/// An SI value for people to read, such as "48 µm" for 4.8e-5 "m". A unit without multiples stays as it is.
std::string in_fitting_unit(double value, const std::string &si_unit, int digits = 6);

/// A number and the text of its unit, which may be empty.
struct Measurement
{
  double number = 0;
  std::string unit;
};

/// Nothing unless the text begins with a finite number.
std::optional<Measurement> split_measurement(const std::string &text);
} // namespace imbibe
