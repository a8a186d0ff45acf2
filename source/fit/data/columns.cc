#include <imbibe/errors.h>
#include <imbibe/fit/data/columns.h>
#include <imbibe/fit/data/roles.h>
#include <imbibe/io/checksum.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string.hpp>

#include <set>

namespace imbibe
{
namespace
{
constexpr const char *identifier_path = "Fit/Identifier";
constexpr Quantity mass{"mass", "kg"};
constexpr Quantity mass_per_area{"mass per area", "kg/m^2"};
const std::vector<std::string> depth_names{"depth", "distance"};
const std::vector<std::string> time_names{"time",     "t",         "elapsed_time", "timestamp",
                                          "datetime", "date_time", "date"};

std::vector<std::string> identifier_names(Settings &settings)
{
  if (settings.is_set(identifier_path))
    return {settings.text(identifier_path)};
  return {"id", "identifier", "curve"};
}

InputTable parse_data(const TableFile &file, const std::vector<Choice> &choices)
{
  std::vector<std::string> expected = measured_names();
  expected.insert(expected.end(), time_names.begin(), time_names.end());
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

std::string likely_name(const std::string &typed)
{
  const std::string name = nearest(typed, measured_names());
  if (name == typed)
    return "; name it in Fit/Columns if it is to be";
  return name.substr(0, 3) == typed.substr(0, 3) ? "; the nearest name is " + in_quotes(name) : "";
}

/// Where a role's numbers come from.
struct Source
{
  ColumnFormula formula;
  std::string unit = {}; ///< A formula's own.
};

/// Finds each role's column: the one that Fit/Columns gives, or else the one of its name.
class Casting
{
public:
  Casting(Settings &settings, InputTable &table, const std::vector<Choice> &choices)
      : settings_(settings), table_(table), is_si_(settings.choice("Units") == "SI")
  {
    for (const Choice &choice : choices)
      chosen_.emplace(choice.role, source_of(choice));
  }

  bool is_chosen(const std::string &role) const { return chosen_.count(role) > 0; }

  /// Lets a role have the column of another name, if that is in this quantity.
  void allow_name(const std::string &role, const std::string &name, const Quantity &quantity)
  {
    if (!locate({role}) && is_in(name, quantity))
      synonyms_.emplace(role, *locate({name}));
  }

  bool has(const std::vector<std::string> &names) const { return locate(names).has_value(); }

  /// Whether its unit is one of this quantity.
  bool is_in(const std::string &role, const Quantity &quantity) const
  {
    const std::optional<Source> source = locate({role});
    return source &&
           has_dimension_of(source->unit.empty() ? table_.columns[source->formula.columns().front()].unit
                                                 : source->unit,
                            quantity);
  }

  /// A column without a unit has the factor given.
  std::optional<ScaledColumn> find(const std::vector<std::string> &names, const Quantity &quantity,
                                   double bare_factor = 1)
  {
    const std::optional<Source> source = locate(names);
    if (!source)
      return std::nullopt;
    const std::size_t index = source->formula.columns().front();
    if (source->formula.is_one_column() && !taken_.insert(index).second) {
      if (!is_chosen(names.front()))
        return std::nullopt;
      settings_.reject(columns_path, "gives " + table_.label(index) + " two meanings");
    }
    return scaled(*source, quantity, bare_factor);
  }

  /// A formula for a plain number has no unit, whatever its columns have.
  ScaledColumn for_parameter(const std::string &path)
  {
    const Source &source = chosen_.at(path);
    const Quantity &quantity = settings_.pattern(path).quantity;
    const bool is_plain = *quantity.unit == 0 && !source.formula.is_one_column() && source.unit.empty();
    used_.insert(source.formula.columns().begin(), source.formula.columns().end());
    return is_plain ? ScaledColumn{source.formula} : scaled(source, quantity, 1);
  }

  /// The columns that have no role.
  std::vector<std::size_t> others(std::optional<std::size_t> identifier) const
  {
    std::set<std::size_t> used = used_;
    if (identifier)
      used.insert(*identifier);
    return table_.other_columns(used);
  }

private:
  /// Gives a lone column the unit that the choice states.
  Source source_of(const Choice &choice)
  {
    for (std::size_t i = 0; i < table_.columns.size(); ++i)
      if (!choice.unit.empty() && table_.columns[i].heading == choice.source)
        return {ColumnFormula(i)};
    if (const std::optional<std::size_t> found = column_named(table_, choice.bare)) {
      if (!choice.unit.empty())
        table_.overrule_unit(*found, bare_unit(choice.unit));
      return {ColumnFormula(*found)};
    }
    const bool has_unit = table_unit(choice.unit).has_value();
    Source source{{has_unit ? choice.bare : choice.source, table_}, has_unit ? choice.unit : ""};
    if (source.formula.columns().empty())
      settings_.reject(columns_path, "names the column " + in_quotes(choice.bare) + ", which " + table_.name +
                                         " lacks; " + table_.listed_columns());
    return source;
  }

  std::optional<Source> locate(const std::vector<std::string> &names) const
  {
    if (is_chosen(names.front()))
      return chosen_.at(names.front());
    if (synonyms_.count(names.front()) > 0)
      return synonyms_.at(names.front());
    const std::optional<std::size_t> index = table_.find(names);
    return index ? std::optional(Source{ColumnFormula(*index)}) : std::nullopt;
  }

  ScaledColumn scaled(const Source &source, const Quantity &quantity, double bare_factor)
  {
    const std::size_t index = source.formula.columns().front();
    used_.insert(source.formula.columns().begin(), source.formula.columns().end());
    if (!source.unit.empty() && !has_dimension_of(source.unit, quantity))
      settings_.reject(columns_path,
                       "has the unit " + in_quotes(source.unit) + ", which is not one of " + quantity.name);
    const bool has_clock = has_dimension_of("s", quantity) && holds_clock(table_, index);
    if (const std::optional<std::size_t> days = has_clock ? days_beside(table_, index) : std::nullopt)
      used_.insert(*days);
    const std::optional<double> factor = has_clock             ? 1
                                         : source.unit.empty() ? source.formula.si_factor(table_, quantity)
                                                               : table_unit(source.unit)->factor;
    if (factor && !is_si_ && quantity.is_scaled)
      throw InputError(table_.name + " gives a unit for " + table_.label(index) + ", which needs Units = SI");
    return {source.formula, factor.value_or(bare_factor), factor.has_value()};
  }

  Settings &settings_;
  InputTable &table_;
  bool is_si_;
  std::map<std::string, Source> chosen_;
  std::map<std::string, Source> synonyms_;
  std::set<std::size_t> taken_; ///< By a role of their own.
  std::set<std::size_t> used_;
};

std::optional<std::size_t> read_identifier(Settings &settings, const InputTable &table)
{
  if (settings.is_set(identifier_path)) {
    const std::optional<std::size_t> column = column_named(table, settings.text(identifier_path));
    if (!column)
      settings.reject(identifier_path, "is no column of " + table.name + "; " + table.listed_columns());
    return column;
  }
  return table.find(identifier_names(settings));
}

/// One that never repeats numbers the rows, and one that never changes tells nothing apart.
bool tells_curves_apart(const InputTable &table, std::size_t column)
{
  std::set<std::string> names;
  for (const TableRow &row : table.rows)
    names.insert(row.cells[column]);
  return names.size() > 1 && names.size() < table.rows.size();
}

/// The entry of Fit/Columns that the first column of liquid would need.
std::string likely_entry(const InputTable &table, const std::vector<std::size_t> &unused)
{
  for (const std::size_t i : unused) {
    const TableColumn &column = table.columns[i];
    if (!has_dimension_of(column.unit, quantity::volume) && !has_dimension_of(column.unit, mass))
      continue;
    const auto value = [&](const TableRow &row) {
      return read_numeral(row.cells[i]).value_or(Numeral()).value(column.marks);
    };
    if (value(table.rows.back()) && value(table.rows.back()) < value(table.rows.front()))
      return ". Its " + table.label(i) +
             " falls: if that is what the supply holds, set Fit/Columns = absorbed_volume: " +
             to_text(*value(table.rows.front()), 9) + " - " + column.heading;
    return ". If its " + table.label(i) +
           " is the uptake, set Fit/Columns = absorbed_volume: " + column.heading;
  }
  return ". Fit/Columns can say which is which, as in 'absorbed_volume: V (mL)'";
}

/// A misspelt name must not cost a column unnoticed.
void warn_of_unused(std::vector<std::size_t> &others, DataTable &data)
{
  InputTable &table = data.table;
  const auto first = std::stable_partition(others.begin(), others.end(), [&](std::size_t i) {
    return table.columns[i].name.empty() || !table.holds_numbers(i);
  });
  const std::vector<std::size_t> unused(first, others.end());
  others.erase(first, others.end());
  std::string hint;
  for (const std::size_t i : unused) {
    table.warnings.push_back(table.name + ": " + table.label(i) + " is not understood, and so not fitted" +
                             likely_name(table.columns[i].name));
    hint += likely_name(table.columns[i].name);
  }
  if (data.measured.empty())
    throw InputError(table.name +
                     " needs a column such as absorbed_volume, infiltration, influx or drop_volume; " +
                     table.listed_columns() + hint + likely_entry(table, unused));
}

/// What an instrument may read in place of an observable: the liquid's mass, or the pressure of a head.
std::optional<Quantity> weighed(const Observable &what)
{
  static const std::map<std::string, Quantity> by_quantity{{quantity::volume.name, mass},
                                                           {quantity::flow_rate.name, {"mass flow", "kg/s"}}};
  if (what.is_head())
    return quantity::pressure;
  if (what.name.find("infiltration") != std::string::npos)
    return what.name == "infiltration" ? mass_per_area : Quantity{"mass flux", "kg/(m^2 s)"};
  const auto found = by_quantity.find(what.quantity.name);
  return found == by_quantity.end() || what.name == "wetted_volume" ? std::nullopt
                                                                    : std::optional(found->second);
}

Quantity quantity_of(const MeasuredColumn &column)
{
  return column.is_weighed ? *weighed(*column.what) : column.what->quantity;
}

/// Its unit tells whether the liquid was weighed, and whether it is per area.
std::optional<MeasuredColumn> find_column(Casting &casting, const Observable &what)
{
  MeasuredColumn column{&what, {ColumnFormula(0)}, {}};
  for (const Observable *read : {&what, what.per_area != nullptr ? &observable(what.per_area) : &what})
    if (const bool is_weighed = weighed(*read) && casting.is_in(what.name, *weighed(*read));
        is_weighed || (what.kind != Observable::Kind::size && casting.is_in(what.name, read->quantity)))
      std::tie(column.what, column.is_weighed) = std::pair(read, is_weighed);
  const std::optional<ScaledColumn> values = casting.find({what.name}, quantity_of(column));
  if (!values)
    return std::nullopt;
  column.values = *values;
  column.errors = casting.find(error_names(what.name), quantity_of(column), values->factor);
  return column;
}

/// Beside a half-space's own columns, they count only if Fit/Columns says so.
bool takes_specimens_columns(const Settings &settings, const Casting &casting)
{
  return settings.is_set("Sample/Shape") || settings.value("Reservoir/Type") == "rain" ||
         std::none_of(observables().begin(), observables().end(), [&](const Observable &what) {
           return !what.is_of_specimens() && casting.has({what.name});
         });
}

void find_measured(const Settings &settings, Casting &casting, DataTable &data,
                   std::optional<std::size_t> identifier)
{
  const bool are_listed = std::any_of(observables().begin(), observables().end(),
                                      [&](const Observable &what) { return casting.is_chosen(what.name); });
  const bool is_specimen = are_listed || takes_specimens_columns(settings, casting);
  const bool has_solute =
      std::any_of(settings.entries().begin(), settings.entries().end(), [](const Settings::Entry &entry) {
        return entry.is_set && entry.parameter.section() == "Solute";
      });
  if (is_specimen)
    casting.allow_name("infiltration", "uptake", mass_per_area);
  for (const Observable &what : observables()) {
    if ((what.is_of_specimens() && !is_specimen) || (what.is_of_solutes() && !are_listed && !has_solute))
      continue;
    if (what.is_profile() && !casting.has(depth_names)) {
      if (casting.is_chosen(what.name))
        throw InputError(data.table.name + " needs a column named 'depth' or 'distance' for " + what.name +
                         ". That of a probe is " + what.name + "_1");
      continue;
    }
    if (const auto column =
            !are_listed || casting.is_chosen(what.name) ? find_column(casting, what) : std::nullopt)
      data.measured.push_back(*column);
  }
  const auto count_of = [&](bool (Observable::*is_one)() const) {
    return std::count_if(data.measured.begin(), data.measured.end(),
                         [&](const MeasuredColumn &column) { return (column.what->*is_one)(); });
  };
  if (count_of(&Observable::is_profile) > 0)
    data.depth = casting.find(depth_names, quantity::length);
  if (data.depth && count_of(&Observable::is_probed) > count_of(&Observable::is_profile))
    throw InputError(data.table.name +
                     " has both probes' columns and rows with their own depth. Give every reading a depth");
  if (data.measured.size() == 1 && !data.measured.front().errors) {
    MeasuredColumn &column = data.measured.front();
    column.errors = casting.find(error_names(""), quantity_of(column), column.values.factor);
  }
  for (const MeasuredColumn &column : data.measured)
    if (column.errors.has_value() != data.measured.front().errors.has_value())
      throw InputError(data.table.name + " must give uncertainties for every measured column, or for none");
  std::vector<std::size_t> others = casting.others(identifier);
  if (!are_listed)
    warn_of_unused(others, data);
  data.table.note_unused(others);
}

void warn_of_bare(DataTable &data)
{
  std::vector<InputTable::Scaled> all{{data.time.index(), quantity::time, data.time.has_unit}};
  for (const MeasuredColumn &column : data.measured)
    all.push_back({column.values.index(), column.what->quantity, column.values.has_unit});
  if (data.depth)
    all.push_back({data.depth->index(), quantity::length, data.depth->has_unit});
  data.table.warn_of_bare(all);
}
} // namespace

DataTable read_data_table(Settings &settings)
{
  const std::vector<Choice> choices = read_choices(settings);
  const TableFile file(settings, "Fit/Data", "measurements");
  DataTable data{parse_data(file, choices), checksum(file.bytes)};
  Casting casting(settings, data.table, choices);
  const std::optional<ScaledColumn> time = casting.find(time_names, quantity::time);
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
      data.settings.push_back({choice.role, casting.for_parameter(choice.role)});
  find_measured(settings, casting, data, identifier);
  warn_of_bare(data);
  return data;
}
} // namespace imbibe
