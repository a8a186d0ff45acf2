#pragma once

#include <imbibe/point.h>

#include <string>
#include <vector>

namespace imbibe
{
/// A front as a user listed it, turned to run from the contact line to the tip.
struct FrontTable
{
  std::vector<Point> points;
  std::vector<std::size_t> rows; ///< The line of the file that each point is on, from 1.
  bool has_units = false;        ///< The header gave units of length, and the points are now in metres.
};

inline constexpr std::size_t most_table_megabytes = 256;
inline constexpr std::size_t most_front_rows = 100'000;

/// Reads columns r and z, separated by commas, semicolons, tabs or spaces. Without a header there must be
/// just those two. With a time column, as in front.csv, it takes the last time. Throws InputError, with the
/// row.
FrontTable parse_front_table(const std::vector<std::string> &lines, const std::string &name);
} // namespace imbibe
