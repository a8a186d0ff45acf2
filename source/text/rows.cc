#include <imbibe/text/rows.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/replace.hpp>

#include <map>
#include <stdexcept>

namespace imbibe
{
bool has_column(const Row &row, const std::string &name)
{
  return std::any_of(row.begin(), row.end(), [&](const auto &cell) { return cell.first == name; });
}

double column(const Row &row, const std::string &name)
{
  for (const auto &[key, value] : row)
    if (key == name)
      return value;
  throw std::out_of_range("no column " + name);
}

Row with_columns_of(const Row &pattern, const Row &values)
{
  const std::map<std::string, double> known(values.begin(), values.end());
  Row row;
  for (const auto &cell : pattern)
    row.emplace_back(cell.first, known.count(cell.first) > 0 ? known.at(cell.first) : 0);
  return row;
}

std::string column_names(const Row &row)
{
  std::string names;
  for (const auto &cell : row)
    names += (names.empty() ? "" : ",") + cell.first;
  return names;
}

std::string csv_cell(const std::string &text)
{
  const std::optional<Measurement> measurement = split_measurement(text);
  const bool is_formula =
      text.find_first_of("=+-@\t") == 0 && !(measurement && parse_unit(measurement->unit));
  const std::string kept = is_formula ? "'" + text : text;
  return kept.find_first_of(",;\t\"\n\r") == std::string::npos
             ? kept
             : '"' + boost::replace_all_copy(kept, "\"", "\"\"") + '"';
}

std::string csv_table(const std::vector<Row> &rows, bool has_header)
{
  std::string text = has_header ? column_names(rows.front()) + '\n' : "";
  for (const Row &row : rows)
    for (const auto &cell : row)
      text += to_text(cell.second, result_digits) + (&cell == &row.back() ? '\n' : ',');
  return text;
}
} // namespace imbibe
