#include <imbibe/errors.h>
#include <imbibe/fit/data/columns.h>
#include <imbibe/io/checkpoint.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>
#include <boost/algorithm/string/predicate.hpp>

#include <regex>

namespace imbibe
{
namespace
{
constexpr const char *columns_path = "Fit/Columns";
constexpr const char *identifier_path = "Fit/Identifier";
constexpr Quantity mass{"mass", "kg"};
constexpr std::array<const char *, 6> error_words{"error", "uncertainty", "sigma", "sd", "std", "err"};

/// One entry of Fit/Columns: "role: source (unit)".
struct Choice
{
  std::string role;
  std::string source; ///< With the brackets, which may be part of a heading.
  std::string bare;
  std::string unit;
};

std::vector<std::string> error_names(const std::string &name)
{
  std::vector<std::string> names;
  for (const char *word : error_words)
    names.insert(names.end(), {name + "_" + word, word + ("_" + name)});
  return names;
}

std::vector<std::string> measured_names()
{
  std::vector<std::string> names;
  for (const Observable &what : observables())
    names.push_back(what.name);
  return names;
}

/// A parameter's path, or the name that a column would have.
std::string read_role(const Settings &settings, const std::string &typed)
{
  if (typed.find('/') != std::string::npos || boost::istarts_with(typed, "Gravity"))
    return settings.find_path(typed, {columns_path, {}});
  std::vector<std::string> names = measured_names();
  names.emplace_back("time");
  for (const std::string &name : names) {
    const std::vector<std::string> errors = error_names(name);
    if (plain_name(typed) == name)
      return name;
    if (std::count(errors.begin(), errors.end(), plain_name(typed)) > 0)
      return errors.front();
  }
  settings.reject(columns_path,
                  "names " + in_quotes(typed) + ", which a run does not predict; the nearest is " +
                      in_quotes(nearest(typed, names)) + ". An entry reads as in 'infiltration: I (mm)'");
}

std::vector<Choice> read_choices(Settings &settings)
{
  static const std::regex bracketed(R"((.*\S)\s*[(\[]([^()\[\]]*)[)\]])");
  std::vector<Choice> choices;
  for (const std::string &item :
       list_items(settings.is_set(columns_path) ? settings.text(columns_path) : "")) {
    const std::size_t sign = item.find_first_of(":=");
    const std::string source = squeezed(item.substr(sign + 1));
    Choice choice{"", source, source, ""};
    if (std::smatch parts; std::regex_match(source, parts, bracketed))
      choice = {"", source, parts[1], squeezed(parts[2])};
    choice.role =
        read_role(settings, sign == std::string::npos ? choice.bare : squeezed(item.substr(0, sign)));
    if (std::any_of(choices.begin(), choices.end(),
                    [&](const Choice &other) { return other.role == choice.role; }))
      settings.reject(columns_path, "names " + in_quotes(choice.role) + " twice");
    choices.push_back(choice);
  }
  return choices;
}

InputTable parse_data(const TableFile &file, const std::vector<Choice> &choices)
{
  std::vector<std::string> expected = measured_names();
  expected.insert(expected.end(), {"time", "t"});
  for (const Choice &choice : choices)
    expected.insert(expected.end(), {plain_name(choice.bare), read_heading(choice.bare).name});
  return parse_table(file.lines, file.name, expected);
}

/// By its very heading, its number from 1, or its name.
std::optional<std::size_t> column_named(const InputTable &table, const std::string &text)
{
  const auto is_headed = [&](const TableColumn &column) { return column.heading == text; };
  if (std::count_if(table.columns.begin(), table.columns.end(), is_headed) == 1)
    return std::find_if(table.columns.begin(), table.columns.end(), is_headed) - table.columns.begin();
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    if (text == std::to_string(i + 1))
      return i;
  return table.find({text});
}

/// Gives the column the unit that the choice states.
std::size_t chosen_column(InputTable &table, const Choice &choice, const Settings &settings)
{
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    if (!choice.unit.empty() && table.columns[i].heading == choice.source)
      return i;
  const std::optional<std::size_t> found = column_named(table, choice.bare);
  if (!found)
    settings.reject(columns_path, "names the column " + in_quotes(choice.bare) + ", which " + table.name +
                                      " lacks; " + table.listed_columns());
  if (choice.unit.empty())
    return *found;
  TableColumn &column = table.columns[*found];
  const std::optional<Unit> own = table_unit(column.unit);
  const std::optional<Unit> stated = table_unit(choice.unit);
  if (own && stated && (own->powers != stated->powers || own->factor != stated->factor))
    settings.reject(columns_path, "gives " + table.label(*found) + " the unit " + in_quotes(choice.unit) +
                                      ", but the table has it in " + in_quotes(column.unit));
  column.unit = own && stated ? column.unit : bare_unit(choice.unit);
  return *found;
}

bool holds_numbers(const InputTable &table, std::size_t column)
{
  const auto is_numeric = [&](const TableRow &row) { return read_numeral(row.cells[column]).has_value(); };
  const auto is_filled = [&](const TableRow &row) { return !row.cells[column].empty(); };
  return 2 * std::count_if(table.rows.begin(), table.rows.end(), is_numeric) >
         std::count_if(table.rows.begin(), table.rows.end(), is_filled);
}

/// pandas calls an index "Unnamed: 0".
bool is_named(const TableColumn &column)
{
  return !column.name.empty() && !boost::starts_with(column.name, "unnamed");
}

std::string likely_name(const std::string &typed)
{
  const std::string name = nearest(typed, measured_names());
  return name.substr(0, 3) == typed.substr(0, 3) ? "; the nearest name is " + in_quotes(name) : "";
}

/// Finds each role's column: the one that Fit/Columns gives, or else the one of its name.
class Casting
{
public:
  Casting(Settings &settings, InputTable &table, const std::vector<Choice> &choices)
      : settings_(settings), table_(table), choices_(choices), is_si_(settings.choice("Units") == "SI")
  {}

  bool is_chosen(const std::string &role) const { return choice_for(role) != nullptr; }

  /// Whether a liquid's volume is given in a unit of mass.
  bool is_weighed(const Observable &what)
  {
    const std::optional<std::size_t> index = locate({what.name});
    const std::optional<Unit> unit = index ? table_unit(table_.columns[*index].unit) : std::nullopt;
    return std::string(what.quantity.name) == quantity::volume.name && what.name != "wetted_volume" && unit &&
           unit->powers == parse_unit(mass.unit)->powers;
  }

  /// A column without a unit has the factor given.
  std::optional<ScaledColumn> find(const std::vector<std::string> &names, const Quantity &quantity,
                                   double bare_factor = 1)
  {
    const std::optional<std::size_t> index = locate(names);
    if (!index || (!is_chosen(names.front()) && taken_.count(*index) > 0))
      return std::nullopt;
    if (!taken_.insert(*index).second)
      settings_.reject(columns_path, "gives " + table_.label(*index) + " two meanings");
    const std::optional<double> factor = table_.si_factor(*index, quantity);
    if (factor && !is_si_ && quantity.is_scaled)
      throw InputError(table_.name + " gives a unit for " + table_.label(*index) +
                       ", which needs Units = SI");
    return ScaledColumn{*index, factor.value_or(bare_factor)};
  }

  /// A misspelt name must not cost a column unnoticed.
  void refuse_others(std::optional<std::size_t> identifier, const std::vector<SettingColumn> &formulas) const
  {
    for (std::size_t i = 0; i < table_.columns.size(); ++i)
      if (taken_.count(i) == 0 && i != identifier && is_named(table_.columns[i]) &&
          holds_numbers(table_, i) &&
          std::none_of(formulas.begin(), formulas.end(),
                       [&](const SettingColumn &formula) { return formula.uses(i); }))
        throw InputError(table_.name + ": " + table_.label(i) + " is not understood" +
                         likely_name(table_.columns[i].name) +
                         ". Say in Fit/Columns which columns to fit, as in 'absorbed_volume: V (mL)'");
  }

private:
  std::optional<std::size_t> locate(const std::vector<std::string> &names)
  {
    const Choice *const choice = choice_for(names.front());
    return choice != nullptr ? chosen_column(table_, *choice, settings_) : table_.find(names);
  }

  const Choice *choice_for(const std::string &role) const
  {
    const auto found = std::find_if(choices_.begin(), choices_.end(),
                                    [&](const Choice &choice) { return choice.role == role; });
    return found == choices_.end() ? nullptr : &*found;
  }

  Settings &settings_;
  InputTable &table_;
  const std::vector<Choice> &choices_;
  bool is_si_;
  std::set<std::size_t> taken_;
};

std::optional<std::size_t> read_identifier(Settings &settings, const InputTable &table)
{
  if (settings.is_set(identifier_path)) {
    const std::optional<std::size_t> column = column_named(table, settings.text(identifier_path));
    if (!column)
      settings.reject(identifier_path, "is no column of " + table.name + "; " + table.listed_columns());
    return column;
  }
  return table.find({"id", "identifier", "curve"});
}

/// One that never repeats numbers the rows, and one that never changes tells nothing apart.
bool tells_curves_apart(const InputTable &table, std::size_t column)
{
  std::set<std::string> names;
  for (const TableRow &row : table.rows)
    names.insert(row.cells[column]);
  return names.size() > 1 && names.size() < table.rows.size();
}

void find_measured(Casting &casting, DataTable &data, std::optional<std::size_t> identifier)
{
  const bool are_listed = std::any_of(observables().begin(), observables().end(),
                                      [&](const Observable &what) { return casting.is_chosen(what.name); });
  for (const Observable &what : observables())
    if (!are_listed || casting.is_chosen(what.name)) {
      const bool is_mass = casting.is_weighed(what);
      if (const std::optional<ScaledColumn> values =
              casting.find({what.name}, is_mass ? mass : what.quantity))
        data.measured.push_back({&what, *values, std::nullopt, is_mass});
    }
  for (auto &[what, values, errors, is_mass] : data.measured) {
    std::vector<std::string> names = error_names(what->name);
    if (data.measured.size() == 1)
      names.insert(names.end(), error_words.begin(), error_words.end());
    errors = casting.find(names, is_mass ? mass : what->quantity, values.factor);
    if (errors.has_value() != data.measured.front().errors.has_value())
      throw InputError(data.table.name + " must give uncertainties for every measured column, or for none");
  }
  if (!are_listed)
    casting.refuse_others(identifier, data.settings);
  if (data.measured.empty())
    throw InputError(data.table.name + " needs a column of one of " + boost::join(measured_names(), ", ") +
                     "; " + data.table.listed_columns() + ". Fit/Columns can say which is which");
}

SettingColumn setting_column(const Settings &settings, const Choice &choice, const InputTable &table)
{
  const bool has_unit = table_unit(choice.unit).has_value();
  return {settings, choice.role, has_unit ? choice.bare : choice.source, has_unit ? choice.unit : "", table};
}
} // namespace

DataTable read_data_table(Settings &settings)
{
  const std::vector<Choice> choices = read_choices(settings);
  const TableFile file(settings, "Fit/Data", "measurements");
  DataTable data{parse_data(file, choices), {}, {}, {}, {}, {}, checksum(file.bytes)};
  Casting casting(settings, data.table, choices);
  const std::optional<ScaledColumn> time = casting.find({"time", "t"}, quantity::time);
  if (!time)
    throw InputError(data.table.name + " needs a column named 'time'; " + data.table.listed_columns() +
                     ". Fit/Columns can say which it is, as in 'time: 1 (min)'");
  data.time = *time;
  data.time_errors = casting.find(error_names("time"), quantity::time, time->factor);

  const std::optional<std::size_t> identifier = read_identifier(settings, data.table);
  if (identifier && (settings.is_set(identifier_path) || tells_curves_apart(data.table, *identifier)))
    data.identifier = identifier;
  for (const Choice &choice : choices)
    if (std::isupper(choice.role.front()) != 0)
      data.settings.push_back(setting_column(settings, choice, data.table));
  find_measured(casting, data, identifier);
  return data;
}
} // namespace imbibe
