#include <imbibe/errors.h>
#include <imbibe/io/log.h>
#include <imbibe/io/output_file.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/run/error_estimate.h>
#include <imbibe/study/case_table.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
/// As a case file would have it.
std::string typed_value(const InputTable &table, const TableRow &row, std::size_t column, Pattern::Kind kind)
{
  const std::string &cell = row.cells[column];
  const TableColumn &heading = table.columns[column];
  const std::string unit = heading.has_units_in_cells_only || heading.unit.empty() ? "" : " " + heading.unit;
  if (cell.empty() || kind == Pattern::Kind::path || kind == Pattern::Kind::text)
    return cell;
  if (kind == Pattern::Kind::numbers) {
    if (const std::string doubt = doubt_about(cell, true); !doubt.empty())
      throw InputError(table.place(row.line) + ", " + table.label(column) + ": " + in_quotes(cell) + " " +
                       doubt);
    std::vector<std::string> entries = split(cell, ",");
    for (std::string &entry : entries)
      entry = squeezed(entry) + (to_number(squeezed(entry)) ? unit : "");
    return boost::join(entries, ", ");
  }
  const std::optional<Numeral> numeral = read_numeral(cell);
  if (!numeral && !unit.empty())
    throw InputError(table.place(row.line) + ", " + table.label(column) + ": " + in_quotes(cell) +
                     " is not a number");
  if (!numeral || (!numeral->unit.empty() && !numeral->has_comma))
    return cell;
  if (!numeral->unit.empty() && numeral->unit != heading.unit)
    throw InputError(table.place(row.line) + ", " + table.label(column) + ": write " + in_quotes(cell) +
                     " with a decimal point");
  const double number = table.number(row, column);
  return (to_number(cell) == number ? cell : to_text(number, result_digits)) +
         (numeral->unit.empty() ? unit : " " + numeral->unit);
}

struct ResultRange
{
  double first;
  double low = Range::unbounded;
  double high = -Range::unbounded;
};

/// Nothing if no case has the result.
std::optional<ResultRange> range_of(const std::string &name, const std::vector<SweepResult> &results)
{
  std::optional<ResultRange> range;
  for (const SweepResult &result : results)
    for (const auto &[column, value] : result.last_row)
      if (column == name && std::isfinite(value)) {
        range = range.value_or(ResultRange{&result == &results.front() ? value : std::nan("")});
        range->low = std::min(range->low, value);
        range->high = std::max(range->high, value);
      }
  return range;
}
} // namespace

Sweep plan_cases(const Settings &settings, const std::filesystem::path &file)
{
  constexpr std::size_t most_megabytes = 64;
  const std::string name = "--cases " + in_quotes(file.string());
  Sweep sweep{{}, {}, {}, Settings(settings).output_path("Output/Directory")};
  try {
    sweep.table = read_bytes(file, most_megabytes);
  } catch (const InputError &error) {
    throw InputError("--cases must name a table: " + std::string(error.what()));
  }
  const InputTable table = parse_listing(decode_lines(sweep.table, name), name);
  if (table.rows.size() > most_cases)
    throw InputError(name + " has more than the limit of " + std::to_string(most_cases) + " cases");

  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const auto is_blank = [&](const TableRow &row) { return row.cells[column].empty(); };
    // pandas writes its row numbers first, without a heading.
    if (table.columns[column].heading.empty() &&
        (column == 0 || std::all_of(table.rows.begin(), table.rows.end(), is_blank)))
      continue;
    const std::string path = varied_path(settings, table.columns[column].name, {name, {}});
    if (std::count(sweep.paths.begin(), sweep.paths.end(), path) > 0)
      throw InputError(boost::join(std::vector<std::string>{name, "names", path, "twice"}, " "));
    sweep.paths.push_back(path);
    columns.push_back(column);
  }
  for (const TableRow &row : table.rows) {
    std::vector<std::string> values;
    values.reserve(columns.size());
    for (const std::size_t column : columns)
      values.push_back(typed_value(table, row, column, settings.pattern(sweep.paths[values.size()]).kind));
    const std::string place = table.place(row.line);
    try {
      add_case(sweep, settings, values, {place, file.parent_path()});
    } catch (const InputError &error) {
      throw InputError((std::string(error.what()).rfind(place, 0) == 0 ? "" : place + ": ") + error.what());
    }
  }
  return sweep;
}

void report_ranges(const Sweep &sweep, const std::vector<SweepResult> &results)
{
  const auto n_finished = static_cast<std::size_t>(std::count_if(
      results.begin(), results.end(), [](const SweepResult &result) { return result.status == finished; }));
  Log log(sweep.directory / "log.txt", false);
  log.line("Ranges over " + counted(n_finished, "case") + ":");
  std::string table = "quantity,first,low,high\n";
  const Scales &scales = sweep.cases.front().scales;
  const auto first = std::find_if(results.begin(), results.end(),
                                  [](const SweepResult &result) { return result.status == finished; });
  const std::vector<Measure> leading = leading_results(first == results.end() ? Row() : first->last_row);
  for (const auto &[name, word, unit] : stated_results())
    if (const std::optional<ResultRange> range = range_of(name, results)) {
      table += name;
      for (const double value : {range->first, range->low, range->high})
        table += "," + to_text(value, result_digits);
      table += '\n';
      if (range->high > range->low + 1e-9 * std::abs(range->low) &&
          std::any_of(leading.begin(), leading.end(),
                      [&name = name](const Measure &one) { return one.name == std::string(name); }))
        log.line("  " + std::string(word) + " " + scales.in_words(range->low, unit, 4) + " to " +
                 scales.in_words(range->high, unit, 4));
    }
  replace_file(sweep.directory / "ranges.csv", table);
  if (n_finished < results.size())
    log.warning(counted(results.size() - n_finished, "case") + " failed, so the true ranges may be wider");
}
} // namespace imbibe
