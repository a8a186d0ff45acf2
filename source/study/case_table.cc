#include <imbibe/errors.h>
#include <imbibe/io/log.h>
#include <imbibe/io/output_file.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/run/error_estimate.h>
#include <imbibe/study/case_table.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/lines.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
/// The cells of a parameter's column may end in a comment, unless the parameter is any text.
void drop_comments(InputTable &table, std::size_t column)
{
  for (TableRow &row : table.rows)
    if (const std::vector<TableLine> parts = table_lines({row.cells[column]});
        !parts.empty() && !parts[0].comment.empty())
      row.cells[column] = squeezed(parts[0].text);
}

bool takes_numbers(const Pattern &pattern)
{
  return pattern.kind == Pattern::Kind::number || pattern.kind == Pattern::Kind::numbers ||
         pattern.kind == Pattern::Kind::expression;
}

/// As a case file would have it, given the column's unit.
std::string typed_value(const InputTable &table, const TableRow &row, std::size_t column,
                        const Pattern &pattern, const std::string &stated)
{
  const std::string &cell = row.cells[column];
  const TableColumn &heading = table.columns[column];
  const std::string unit =
      heading.has_units_in_cells_only || stated.empty() ? "" : " " + spelled_unit(stated);
  if (pattern.kind == Pattern::Kind::path || pattern.kind == Pattern::Kind::text)
    return cell;
  if (is_gap(cell))
    return "";
  if (has_dimension_of("s", pattern.quantity) && is_clock(cell))
    return to_text(read_duration(table, row, column), result_digits) + " s";
  if (pattern.kind == Pattern::Kind::numbers) {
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

/// The typed values of each parameter. It gives the sweep their paths, and the labels.
std::vector<std::vector<std::string>> read_columns(InputTable &table, Sweep &sweep)
{
  std::vector<std::vector<std::string>> columns;
  std::vector<InputTable::Scaled> scaled;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const std::string &name = table.columns[column].name;
    std::vector<std::string> cells(table.rows.size());
    std::transform(table.rows.begin(), table.rows.end(), cells.begin(),
                   [&](const TableRow &row) { return row.cells[column]; });
    // pandas writes its index first, without a heading.
    if (name.empty() && (column == 0 || std::all_of(cells.begin(), cells.end(), is_gap)))
      continue;
    if (name.find('/') == std::string::npos && is_label(plain_name(name))) {
      sweep.manifest.labels.push_back(name);
      sweep.labels.push_back(cells);
      table.notes.push_back(table.name + ": " + table.label(column) +
                            " is no parameter, and is only copied to summary.csv");
      continue;
    }
    const std::string path = varied_path(sweep.settings, name, {table.name, {}});
    if (std::count(sweep.paths.begin(), sweep.paths.end(), path) > 0)
      throw InputError(table.name + " names " + path + " twice");
    sweep.paths.push_back(path);
    if (path != "Output/Caveat")
      drop_comments(table, column);
    const Pattern &pattern = varied_pattern(sweep.settings, path);
    const std::string unit = takes_numbers(pattern) ? table.unit_of(column, pattern.quantity) : "";
    if (takes_numbers(pattern) && table.holds_numbers(column))
      scaled.push_back({column, pattern.quantity, !unit.empty()});
    std::transform(table.rows.begin(), table.rows.end(), cells.begin(),
                   [&](const TableRow &row) { return typed_value(table, row, column, pattern, unit); });
    columns.push_back(std::move(cells));
  }
  if (columns.empty())
    throw InputError(table.name + " has no column that names a parameter; " + table.listed_columns());
  table.warn_of_bare(scaled);
  return columns;
}

/// A spreadsheet leaves such rows, which are seldom meant as cases.
void name_odd_rows(InputTable &table)
{
  for (const TableRow &row : table.rows)
    if (std::all_of(row.cells.begin(), row.cells.end(), is_gap))
      table.notes.push_back(table.place(row.line) + " has no values, and so runs the case file as it is");
    else if (has_word_among(plain_name(row.cells.front()), {"total", "totals", "sum", "summe", "gesamt"}))
      table.warnings.push_back(table.place(row.line) + " looks like a sum of the others, but runs as a case");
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
  Sweep sweep(settings);
  try {
    sweep.table = read_bytes(file, most_megabytes);
  } catch (const InputError &error) {
    throw InputError("--cases must name a table: " + std::string(error.what()));
  }
  const auto is_path = [&](const std::string &heading) {
    return std::any_of(settings.entries().begin(), settings.entries().end(),
                       [&](const Settings::Entry &entry) {
                         return folded(entry.parameter.path) == folded(heading.substr(0, heading.find('[')));
                       });
  };
  const std::vector<std::string> lines = decode_lines(sweep.table, name);
  InputTable table = lines.size() > 10 * most_cases ? InputTable() : parse_listing(lines, name, is_path);
  if (table.rows.empty() || table.rows.size() > most_cases)
    throw InputError(name + " has more than the limit of " + std::to_string(most_cases) + " cases");

  std::vector<std::vector<std::string>> values(table.rows.size());
  for (const std::vector<std::string> &column : read_columns(table, sweep))
    for (std::size_t row = 0; row < column.size(); ++row)
      values[row].push_back(column[row]);
  for (std::size_t row = 0; row < values.size(); ++row)
    sweep.add(std::move(values[row]), {table.place(table.rows[row].line), file.parent_path()});
  name_odd_rows(table);
  sweep.notes = table.notes;
  sweep.warnings = table.warnings;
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
