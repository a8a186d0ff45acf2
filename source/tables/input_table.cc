#include <imbibe/errors.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/input_table.h>
#include <imbibe/tables/lines.h>
#include <imbibe/text/text.h>

#include <algorithm>

namespace imbibe
{
namespace
{
bool is_same(const std::optional<Unit> &a, const std::optional<Unit> &b)
{
  return a && b && a->powers == b->powers && a->factor == b->factor;
}

bool measures(const std::optional<Unit> &unit, const Quantity &quantity)
{
  return unit && unit->powers == parse_unit(quantity.unit).value_or(Unit()).powers;
}

/// The factor of a unit that stands at a place.
double checked_factor(const std::string &text, const Quantity &quantity, const std::string &place)
{
  const std::optional<Unit> unit = table_unit(text);
  if (unit && measures(unit, quantity))
    return unit->factor;
  if (is_pixel(text))
    throw InputError(place +
                     ": the numbers are in pixels, whose size is not known. Scale them, and give their unit");
  throw InputError(place + ": the unit " + in_quotes(text) +
                   (unit ? std::string(" is not one of ") + quantity.name : " is not known"));
}

/// A length in a title says nothing about a time, and an unknown unit for one thing nothing about another.
bool bears_on(const UnitMention &mention, const TableColumn &column, const Quantity &quantity)
{
  if (is_pixel(mention.unit))
    return measures(parse_unit("m"), quantity);
  if (const std::optional<Unit> unit = table_unit(mention.unit))
    return measures(unit, quantity);
  return mention.subject.empty() || mention.subject == column.name || mention.subject == quantity.name;
}

/// The statements that name the column; failing those, the other statements; failing those, mere mentions.
std::vector<UnitMention> mentions_for(const InputTable &table, std::size_t column, const Quantity &quantity)
{
  std::vector<UnitMention> named;
  std::vector<UnitMention> stated;
  std::vector<UnitMention> doubtful;
  for (const UnitMention &mention : table.mentions)
    if (bears_on(mention, table.columns[column], quantity)) {
      const bool names_it = !mention.subject.empty() && mention.subject == table.columns[column].name;
      (!mention.is_statement ? doubtful : names_it ? named : stated).push_back(mention);
    }
  return !named.empty() ? named : !stated.empty() ? stated : doubtful;
}

/// A column's own unit holds, unless the file states units for its quantity and this is none of them.
void check_agreement(const InputTable &table, std::size_t column, const std::vector<UnitMention> &mentions)
{
  const auto is_in_use = [&](const UnitMention &mention) {
    return std::any_of(table.columns.begin(), table.columns.end(), [&](const TableColumn &other) {
      return is_same(table_unit(other.unit), table_unit(mention.unit));
    });
  };
  if (mentions.empty() || std::any_of(mentions.begin(), mentions.end(), is_in_use))
    return;
  if (const UnitMention &first = mentions.front(); first.is_statement && table_unit(first.unit))
    throw InputError(table.place(first.line) + ": this gives the unit " + in_quotes(first.unit) + ", but " +
                     table.label(column) + " is in " + in_quotes(table.columns[column].unit) + ". Keep one");
}

std::string mentioned_unit(const InputTable &table, std::size_t column, const Quantity &quantity,
                           const std::vector<UnitMention> &mentions)
{
  const UnitMention &first = mentions.front();
  const auto fail = [&](const UnitMention &mention, const std::string &units) {
    throw InputError(table.place(mention.line) + ": it is not clear whether " + table.label(column) +
                     " is in " + units +
                     ". Give the unit in brackets after the column's name, or take it out here");
  };
  if (!first.is_statement)
    fail(first, in_quotes(first.unit));
  checked_factor(first.unit, quantity, table.place(first.line));
  for (const UnitMention &other : mentions)
    if (!is_same(table_unit(other.unit), table_unit(first.unit)))
      fail(other, in_quotes(first.unit) + " or in " + in_quotes(other.unit));
  return first.unit;
}
} // namespace

std::optional<std::size_t> InputTable::find(const std::vector<std::string> &names) const
{
  for (const std::string &wanted : names) {
    const std::string plain = plain_name(wanted);
    const auto has_name = [&](const TableColumn &column) {
      return column.name == plain || plain_name(column.heading) == plain;
    };
    if (std::count_if(columns.begin(), columns.end(), has_name) > 1)
      throw InputError(name + " has more than one column named " + in_quotes(wanted) + "; " +
                       listed_columns());
    if (const auto found = std::find_if(columns.begin(), columns.end(), has_name); found != columns.end())
      return found - columns.begin();
  }
  return std::nullopt;
}

std::size_t InputTable::require(const std::vector<std::string> &names) const
{
  if (const std::optional<std::size_t> column = find(names))
    return *column;
  throw InputError(name + " needs a column named " + in_quotes(names.front()) + "; " + listed_columns());
}

void InputTable::overrule_unit(std::size_t column, const std::string &unit)
{
  TableColumn &own = columns[column];
  if (table_unit(own.unit) && table_unit(unit) && !is_same(table_unit(own.unit), table_unit(unit)) &&
      !own.has_units_in_cells_only)
    warnings.push_back(name + ": " + label(column) + " is read in " + in_quotes(unit) +
                       ", as Fit/Columns says, not in the table's " + in_quotes(own.unit));
  own = {own.heading, own.name, unit, false, own.marks, "", true};
  spell_out_dates(*this, column);
}

double InputTable::number(const TableRow &row, std::size_t column) const
{
  const std::string &cell = row.cells[column];
  const auto fault = [&](const std::string &cause) {
    return InputError(place(row.line) + ", " + label(column) + ": " +
                      (cell.empty() ? "the cell is empty" : in_quotes(cell) + " " + cause));
  };
  const std::optional<Numeral> numeral = read_numeral(cell);
  if (!numeral)
    throw fault("is not a number");
  const std::optional<double> value = numeral->value(columns[column].marks);
  if (!value)
    throw fault("may have a decimal mark or a thousands separator. Save the table without thousands "
                "separators, and with decimal points throughout");
  const std::string &unit = columns[column].unit;
  if (numeral->unit.empty() && columns[column].has_units_in_cells_only && *value != 0)
    throw fault("has no unit, though other cells of the column have one");
  if (numeral->unit.empty() || numeral->unit == unit)
    return *value;
  const std::optional<Unit> from = table_unit(numeral->unit);
  const std::optional<Unit> to = table_unit(unit);
  if (!from || !to || from->powers != to->powers)
    throw fault("does not go with the column's unit, " + in_quotes(unit));
  return *value * from->factor / to->factor;
}

std::string InputTable::unit_of(std::size_t column, const Quantity &quantity) const
{
  const std::string &unit = columns[column].unit;
  if (unit == no_unit)
    return "";
  if (!columns[column].other_unit.empty())
    throw InputError(name + ": " + label(column) + " has " + in_quotes(columns[column].other_unit) +
                     " in the row of units. Keep one unit");
  const std::vector<UnitMention> mentioned =
      columns[column].is_overruled ? std::vector<UnitMention>() : mentions_for(*this, column, quantity);
  if (unit.empty())
    return mentioned.empty() ? "" : mentioned_unit(*this, column, quantity, mentioned);
  if (has_dimension_of(unit, quantity))
    check_agreement(*this, column, mentioned);
  return unit;
}

std::optional<double> InputTable::si_factor(std::size_t column, const Quantity &quantity) const
{
  const std::string unit = quantity.is_in_any_unit ? "" : unit_of(column, quantity);
  return unit.empty() ? std::nullopt
                      : std::optional(checked_factor(unit, quantity, name + ", " + label(column)));
}

bool InputTable::holds_numbers(std::size_t column) const
{
  const auto is_numeric = [&](const TableRow &row) { return read_numeral(row.cells[column]).has_value(); };
  const auto is_filled = [&](const TableRow &row) { return !is_gap(row.cells[column]); };
  return 2 * std::count_if(rows.begin(), rows.end(), is_numeric) >
         std::count_if(rows.begin(), rows.end(), is_filled);
}

/// pandas gives it no heading, or "Unnamed: 0". Under others' headings it must count.
bool InputTable::is_index(std::size_t column) const
{
  const std::string &own = columns[column].name;
  const bool has_header = std::any_of(columns.begin(), columns.end(),
                                      [](const TableColumn &one) { return !one.heading.empty(); });
  if (own.rfind("unnamed", 0) == 0 || (column == 0 && own.empty() && has_header))
    return true;
  const std::optional<double> first = to_number(rows.front().cells[column]);
  for (std::size_t i = 0; first && i < rows.size(); ++i)
    if (to_number(rows[i].cells[column]) != *first + static_cast<double>(i))
      return false;
  return (first == 0. || first == 1.) &&
         (own.empty() || is_label(own) || has_word_among(own, {"no", "nr", "number", "row", "i", "n"}));
}

std::vector<std::size_t> InputTable::other_columns(const std::set<std::size_t> &used) const
{
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < columns.size(); ++column)
    if (used.count(column) == 0 && !is_index(column) &&
        std::any_of(rows.begin(), rows.end(),
                    [&](const TableRow &row) { return !row.cells[column].empty(); }))
      others.push_back(column);
  return others;
}

void InputTable::note_unused(const std::vector<std::size_t> &unused)
{
  std::string list;
  for (const std::size_t column : unused)
    list += (list.empty() ? "" : ", ") + label(column);
  if (!list.empty())
    notes.push_back(name + ": " + list + (unused.size() > 1 ? " are" : " is") + " not used");
}

void InputTable::warn_of_bare(const std::vector<Scaled> &read)
{
  const bool has_any = std::any_of(read.begin(), read.end(),
                                   [](const Scaled &one) { return one.has_unit && one.quantity.is_scaled; });
  for (const auto &[column, quantity, has_unit] : read)
    if (has_any && !has_unit && quantity.is_scaled)
      warnings.push_back(name + ": " + label(column) + " has no unit, though another has, and is read in " +
                         quantity.unit + ". Give its unit in the heading");
}

std::string InputTable::label(std::size_t column) const
{
  const std::string &heading = columns[column].heading;
  return "column " + (heading.empty() ? std::to_string(column + 1) : in_quotes(heading));
}

std::string InputTable::listed_columns() const
{
  std::string list;
  for (const TableColumn &column : columns)
    if (!column.heading.empty())
      list += (list.empty() ? "" : ", ") + in_quotes(column.heading);
  return list.empty() ? "no header names its " + std::to_string(columns.size()) + " columns"
                      : "its columns are " + list;
}

std::string InputTable::place(std::size_t line) const
{
  return place_in(name, line);
}
} // namespace imbibe
