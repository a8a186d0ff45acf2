#pragma once

#include <imbibe/tables/input_table.h>

namespace imbibe
{
/// Whether a cell is a time of day, a date or both.
bool is_clock(const std::string &cell);
bool holds_clock(const InputTable &table, std::size_t column);

/// Turns a column such as 202405011000 into dates, if it can be nothing else or its unit says so.
void spell_out_dates(InputTable &table, std::size_t column);

/// The column that gives the days of one that has only times of day.
std::optional<std::size_t> days_beside(const InputTable &table, std::size_t column);

struct ClockTimes
{
  enum class Kind {
    stopwatch,   ///< It counts from the start.
    time_of_day, ///< Or a stopwatch that has run for over an hour.
    dated
  };

  Kind kind;
  std::vector<double> seconds;
};

/// Such cells of some rows. A time of day may pass midnight. Throws InputError, with the row, for a cell that
/// is none or could be read in two ways.
ClockTimes read_clock(const InputTable &table, const std::vector<const TableRow *> &rows, std::size_t column);

/// The same for lengths of time, such as 01:30:00.
double read_duration(const InputTable &table, const TableRow &row, std::size_t column);

/// A number of seconds from this on is a date.
inline constexpr double least_epoch = 1e8;
} // namespace imbibe
