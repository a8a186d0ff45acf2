#pragma once

#include <imbibe/fit/data/column_formula.h>
#include <imbibe/fit/data/observables.h>

namespace imbibe
{
/// Numbers from the columns, and what takes them to the run's units.
struct ScaledColumn
{
  ColumnFormula formula;
  double factor = 1;
  bool has_unit = false;

  std::size_t index() const { return formula.columns().front(); }
};

/// A parameter that each curve takes from its rows.
struct SettingColumn
{
  std::string path;
  ScaledColumn values;
};

struct MeasuredColumn
{
  const Observable *what;
  ScaledColumn values;
  std::optional<ScaledColumn> errors;
  bool is_weighed = false; ///< It is a mass of liquid, or the pressure of a head.
};

/// The table of Fit/Data, and what its columns mean.
struct DataTable
{
  InputTable table;
  std::string checksum;
  ScaledColumn time{ColumnFormula(0)};
  std::optional<ScaledColumn> time_errors = {};
  std::optional<ScaledColumn> depth = {}; ///< Of each row's water content or head.
  std::vector<MeasuredColumn> measured = {};
  std::vector<SettingColumn> settings = {};
  std::optional<std::size_t> identifier = {};
};

/// Reads Fit/Data, Fit/Columns and Fit/Identifier. Throws InputError.
DataTable read_data_table(Settings &settings);
} // namespace imbibe
