#pragma once

#include <string>
#include <vector>

namespace imbibe
{
/// One row of a table, with its columns' names.
using Row = std::vector<std::pair<std::string, double>>;

/// Throws std::out_of_range if there is no such column.
double column(const Row &row, const std::string &name);

std::string csv_header(const Row &row);
std::string csv_line(const Row &row);

/// Results are written with this many significant digits: all that a change of units leaves exact.
inline constexpr int result_digits = 15;
} // namespace imbibe
