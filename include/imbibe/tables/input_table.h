#pragma once

#include <imbibe/parameters/parameter.h>
#include <imbibe/tables/numerals.h>
#include <imbibe/tables/units.h>

#include <set>

namespace imbibe
{
struct TableColumn
{
  std::string heading; ///< As the header has it. Empty if the column has no name.
  std::string name;    ///< The heading without its unit, in the form of plain_name().
  std::string unit;    ///< From the heading, a row of units or the cells. "-" says that there is none.
  bool has_units_in_cells_only = false;
  Marks marks;
  std::string other_unit = {}; ///< From a row of units, if that contradicts the heading.
  bool is_overruled = false;   ///< The user has given its unit, whatever the file says.
};

struct TableRow
{
  std::size_t line = 0;           ///< Of the file, from 1. Messages call it the row, as a spreadsheet does.
  std::vector<std::string> cells; ///< One for each column, without quotes and outer blanks.
};

/// A table that a user brought. A cell or a unit is judged only when it is asked for, and a fault is then an
/// InputError that names its place and cause.
struct InputTable
{
  std::string name; ///< Begins every message.
  std::vector<TableColumn> columns;
  std::vector<TableRow> rows;
  std::vector<UnitMention> mentions; ///< Of units, in titles, comments and footers.
  std::vector<std::string> warnings; ///< For the caller to pass on: what was left out, and might be data.

  std::vector<std::string> notes = {}; ///< Likewise what is no cause for worry.

  /// The column with the first of these names that occurs, with or without its unit. Throws if two columns
  /// have that name.
  std::optional<std::size_t> find(const std::vector<std::string> &names) const;

  /// The same, but throws if there is none.
  std::size_t require(const std::vector<std::string> &names) const;

  /// Gives a column the unit that the user states.
  void overrule_unit(std::size_t column, const std::string &unit);

  /// In the column's unit.
  double number(const TableRow &row, std::size_t column) const;

  /// What takes a column's numbers to SI, or nothing if the file gives no unit for them. Throws if the unit
  /// is unknown, in doubt, or not one of this quantity.
  std::optional<double> si_factor(std::size_t column, const Quantity &quantity) const;

  /// That unit itself; empty if there is none. It may be unknown.
  std::string unit_of(std::size_t column, const Quantity &quantity) const;

  /// Whether most of a column's values are numbers; and whether it just counts the rows.
  bool holds_numbers(std::size_t column) const;
  bool is_index(std::size_t column) const;

  /// Those that hold anything but an index, and are not among the ones given.
  std::vector<std::size_t> other_columns(const std::set<std::size_t> &used) const;
  void note_unused(const std::vector<std::size_t> &unused);

  /// Whoever gives one column a unit has seldom meant SI in another. This warns of those.
  struct Scaled
  {
    std::size_t column;
    Quantity quantity;
    bool has_unit;
  };
  void warn_of_bare(const std::vector<Scaled> &read);

  /// For messages: "column 'r (mm)'" or "column 2"; "the columns are 'r', 'z'"; "NAME, row 3".
  std::string label(std::size_t column) const;
  std::string listed_columns() const;
  std::string place(std::size_t line) const;
};
} // namespace imbibe
