#pragma once

#include <imbibe/fit/data/columns.h>

namespace imbibe
{
/// One measured number, in the run's units.
struct Datum
{
  const Observable *what;
  double time;
  double value;
  double uncertainty; ///< One standard deviation; 0 if none is stated.
  double time_uncertainty = 0;
  double since = 0; ///< The time of the row before.
  const TableRow *row = nullptr;

  /// Of a profile's reading: its depth, and the column of the probe that was put there.
  double depth = 0;
  const Observable *probed = nullptr;

  /// That of statistics.csv.
  const Observable &source() const { return probed != nullptr ? *probed : *what; }
};

/// Of the last reading, or of an event that is later.
double last_time(const std::vector<Datum> &data);

/// In size, of each column.
std::map<const Observable *, double> largest_readings(const std::vector<Datum> &data);

/// The rows that belong to one curve.
struct CurveRows
{
  std::string name; ///< Empty unless the table has several.
  std::vector<const TableRow *> rows;
};

/// Rows that sum up others are left out, with a warning in the table.
std::vector<CurveRows> split_into_curves(DataTable &data);

/// A curve's readings, column by column and each in the order of time, and what was done to them.
struct Readings
{
  std::vector<Datum> data;
  std::vector<std::string> notes;
};

/// Empty cells are left out, and what was weighed becomes a volume or a head. Throws InputError, with the
/// row.
Readings read_curve(const DataTable &data, const CurveRows &curve, const Scales &scales);

/// The same, each column by itself.
std::vector<std::vector<Datum>> by_column(const std::vector<Datum> &data);

/// The values that the curve's rows give to parameters, by path. Throws InputError.
std::map<std::string, std::string> settings_of(const DataTable &data, const CurveRows &curve,
                                               const Settings &settings, double time_offset);

/// Those that tell something, unless the clock is in doubt: at time 0 the case itself gives the value. A lone
/// reading of an empty drop becomes its penetration time.
std::vector<Datum> informative(std::vector<Datum> data, const Case &input, bool keeps_start);
} // namespace imbibe
