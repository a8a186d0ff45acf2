#pragma once

#include <map>
#include <string>
#include <vector>

namespace imbibe
{
/// One row of a table, with its columns' names.
using Row = std::vector<std::pair<std::string, double>>;

/// By their files' names.
using Tables = std::map<std::string, std::vector<Row>>;

bool has_column(const Row &row, const std::string &name);

/// Throws std::out_of_range if there is no such column.
double column(const Row &row, const std::string &name);

/// The values in the columns of the pattern; 0 in those that they lack.
Row with_columns_of(const Row &pattern, const Row &values);

/// Joined by commas.
std::string column_names(const Row &row);

/// In quotes, if it needs them, and after an apostrophe if a spreadsheet would take it for a formula.
std::string csv_cell(const std::string &text);

std::string csv_table(const std::vector<Row> &rows, bool has_header = true);

/// Results are written with this many significant digits: all that a change of units leaves exact.
inline constexpr int result_digits = 15;
} // namespace imbibe
