#pragma once

#include <imbibe/point.h>

#include <string>
#include <vector>

namespace imbibe
{
/// A front as a user listed it, from the contact line to the tip.
struct FrontTable
{
  std::vector<Point> points;
  std::vector<std::size_t> rows;     ///< The line of the file that each point is on, from 1.
  bool has_units = false;            ///< The file gave units of length, and the points are now in metres.
  bool is_dimensionless = false;     ///< The file said that r or z has no unit.
  std::vector<std::string> warnings; ///< All that was changed, assumed or left out.
  std::vector<std::string> notes;
};

inline constexpr std::size_t most_front_rows = 100'000;

/// Reads a table of r and z. With a time column, as in front.csv, it takes the last time. Throws InputError.
FrontTable parse_front_table(const std::vector<std::string> &lines, const std::string &name);
} // namespace imbibe
