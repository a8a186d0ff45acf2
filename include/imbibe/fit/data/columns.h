#pragma once

#include <imbibe/fit/data/observables.h>
#include <imbibe/fit/data/setting_column.h>

namespace imbibe
{
/// A column of numbers, and what takes them to the run's units.
struct ScaledColumn
{
  std::size_t index;
  double factor;
};

struct MeasuredColumn
{
  const Observable *what;
  ScaledColumn values;
  std::optional<ScaledColumn> errors;
  bool is_mass = false; ///< The liquid was weighed.
};

/// The table of Fit/Data, and what its columns mean.
struct DataTable
{
  InputTable table;
  ScaledColumn time;
  std::optional<ScaledColumn> time_errors;
  std::vector<MeasuredColumn> measured;
  std::vector<SettingColumn> settings;
  std::optional<std::size_t> identifier;
  std::string checksum;
};

/// Reads Fit/Data, Fit/Columns and Fit/Identifier. Throws InputError.
DataTable read_data_table(Settings &settings);
} // namespace imbibe
