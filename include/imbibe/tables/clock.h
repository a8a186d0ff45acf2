#pragma once

#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// Whether a cell is a time of day, a date or both.
bool is_clock(const std::string &cell);

/// Such cells of some rows, as seconds from any origin. A clock without dates may pass midnight. Throws
/// InputError, with the row, for a cell that is none or could be read in two ways.
std::vector<double> clock_seconds(const InputTable &table, const std::vector<const TableRow *> &rows,
                                  std::size_t column);
} // namespace imbibe
