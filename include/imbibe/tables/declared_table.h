#pragma once

#include <imbibe/tables/reader.h>

#include <map>

namespace imbibe
{
/// What a kind of table takes in one column.
struct ColumnKind
{
  std::vector<std::string> names; ///< The first is the one that it is asked for by.
  Quantity quantity;
  Range range;

  /// It is a point in time, not a length of it. Clock times and dates count from the table's first.
  bool is_moment = false;
  bool may_have_gaps = false; ///< They are NaN.
};

/// The numbers in a table with declared columns, in the run's units. Every fault is an InputError.
class DeclaredTable
{
public:
  /// Without a header the columns are the first so many kinds, if they are one of these counts.
  DeclaredTable(InputTable parsed, std::vector<ColumnKind> kinds, bool is_si,
                const std::set<std::size_t> &bare_counts = {});

  bool has(const std::string &name) const { return columns_.count(name) > 0; }
  bool has_unit(const std::string &name) const;
  /// Whether a column of heads is given as pressures. Those are then read in Pa.
  bool is_pressure(const std::string &name) const;
  std::string label(const std::string &name) const { return table.label(columns_.at(name)); }
  std::string place(std::size_t row) const { return table.place(table.rows[row].line); }

  std::vector<double> read(const std::string &name);

  /// The columns of numbers or times that have not been read.
  std::vector<std::size_t> unknown_columns() const;

  /// Names all that has not been read, in the table's notes and warnings.
  void finish();

  InputTable table;

private:
  const ColumnKind &kind_of(const std::string &name) const;
  std::vector<double> clock_times(std::size_t column, const ColumnKind &kind);

  std::vector<ColumnKind> kinds_;
  bool is_si_;
  std::map<std::string, std::size_t> columns_;
  std::set<std::size_t> used_;
  std::vector<InputTable::Scaled> scaled_;
  std::optional<double> origin_;
};
} // namespace imbibe
