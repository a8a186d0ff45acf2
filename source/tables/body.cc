#include <imbibe/errors.h>
#include <imbibe/tables/body.h>
#include <imbibe/tables/numerals.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <map>

namespace imbibe
{
namespace
{
/// A line in brief, with a letter for each cell.
using Kinds = std::string;
constexpr char number = 'n';
constexpr char damaged = 'd'; ///< Meant for a number, as "2.O", "~2.5" and "NaN" are.
constexpr char text = 't';
constexpr char empty = ' ';

char kind_of(const std::string &cell)
{
  if (cell.empty())
    return empty;
  if (to_number(cell) || read_numeral(cell))
    return number;
  const bool is_missing = cell[0] == '#' || (is_gap(cell) && cell.back() != '-') || cell == "?" ||
                          folded(cell) == "inf" || folded(cell) == "-inf";
  const bool has_suffix = leading_number(cell) && cell.find(' ') == std::string::npos;
  const std::string ending = cell.substr(cell.find_last_not_of("0123456789.") + 1);
  const bool has_prefix = ending.find('.') != std::string::npos && ending.back() != '.' && to_number(ending);
  return is_missing || has_suffix || has_prefix ? damaged : text;
}

Kinds kinds_of(const TableLine &line, const Dialect &dialect)
{
  Kinds kinds;
  if (!line.text.empty())
    for (const std::string &cell : split_cells(line.text, dialect))
      kinds += kind_of(cell);
  return kinds;
}

bool has_number(const Kinds &kinds)
{
  return kinds.find(number) != std::string::npos;
}

/// The columns in which over half of the lines with numbers have one.
std::vector<bool> numeric_columns(const std::vector<Kinds> &lines)
{
  std::vector<std::size_t> counts;
  for (const Kinds &kinds : lines) {
    counts.resize(std::max(counts.size(), kinds.size()));
    for (std::size_t column = 0; column < kinds.size(); ++column)
      counts[column] += kinds[column] == number ? 1 : 0;
  }
  const std::size_t most = counts.empty() ? 0 : *std::max_element(counts.begin(), counts.end());
  std::vector<bool> is_numeric(counts.size());
  std::transform(counts.begin(), counts.end(), is_numeric.begin(),
                 [&](std::size_t count) { return 2 * count > most; });
  return is_numeric;
}

Kinds in_numeric_columns(const Kinds &kinds, const std::vector<bool> &is_numeric)
{
  Kinds chosen;
  for (std::size_t column = 0; column < kinds.size(); ++column)
    if (is_numeric[column])
      chosen += kinds[column];
  return chosen;
}

/// A damaged row is a row too, so that it is named and not skipped. "Sample,3" and "Mean,1,2" are not.
bool is_row(const Kinds &kinds, const std::vector<bool> &is_numeric)
{
  const Kinds chosen = in_numeric_columns(kinds, is_numeric);
  const std::size_t texts = std::count(chosen.begin(), chosen.end(), text);
  const std::size_t all_texts = std::count(kinds.begin(), kinds.end(), text);
  const bool is_mostly_numbers =
      2 * texts < chosen.size() || (2 * texts == chosen.size() && all_texts == texts);
  return kinds.size() > 1 && has_number(chosen) && chosen[0] != text && is_mostly_numbers;
}

/// As pandas heads columns that have no names.
bool is_numbered_header(const TableLine &line, const Dialect &dialect)
{
  const RowCells cells = split_cells(line.text, dialect);
  for (std::size_t column = 1; column < cells.size(); ++column)
    if (cells[column] != std::to_string(column - 1))
      return false;
  return cells.size() > 2 && cells[0].empty();
}

/// Whether the first column counts up by one, or holds names.
bool begins_with_index(const std::vector<TableLine> &lines, const TableBody &body)
{
  std::optional<double> last;
  for (std::size_t i = body.begin; i < body.end && body.shape.is_numeric[0]; ++i)
    if (!lines[i].text.empty()) {
      const std::optional<double> index = to_number(split_cells(lines[i].text, body.shape.dialect)[0]);
      if (!index || (last && *index != *last + 1))
        return false;
      last = index;
    }
  return body.shape.is_filled[0];
}

/// As many as most rows have.
std::vector<bool> filled_columns(const std::vector<Kinds> &kinds, const TableBody &body)
{
  std::map<std::size_t, std::size_t> widths;
  for (std::size_t i = body.begin; i < body.end; ++i)
    widths[kinds[i].size()] += kinds[i].empty() ? 0 : 1;
  const auto by_count = [](const auto &a, const auto &b) { return a.second < b.second; };
  std::vector<bool> is_filled(std::max_element(widths.begin(), widths.end(), by_count)->first);
  for (std::size_t i = body.begin; i < body.end; ++i)
    for (std::size_t column = 0; column < std::min(kinds[i].size(), is_filled.size()); ++column)
      is_filled[column] = is_filled[column] || kinds[i][column] != empty;
  return is_filled;
}
} // namespace

TableBody find_body(const std::vector<TableLine> &lines, const Dialect &dialect,
                    const std::string &table_name)
{
  std::vector<Kinds> kinds(lines.size());
  std::transform(lines.begin(), lines.end(), kinds.begin(),
                 [&](const TableLine &line) { return kinds_of(line, dialect); });
  const std::vector<bool> is_numeric = numeric_columns(kinds);
  const auto is_a_row = [&](const Kinds &line) { return is_row(line, is_numeric); };
  const auto is_words = [&](const Kinds &line) {
    const Kinds chosen = in_numeric_columns(line, is_numeric);
    return !has_number(chosen) && chosen.find(text) != std::string::npos;
  };

  auto first = std::find_if(kinds.begin(), kinds.end(), is_a_row);
  if (first == kinds.end())
    throw InputError(table_name +
                     (lines.empty()
                          ? " is empty"
                          : " has no rows of numbers, with commas, semicolons, tabs or spaces between them"));
  const auto last = std::find_if(kinds.rbegin(), kinds.rend(), is_a_row).base();
  // One line of numbers above the header holds a date, a count or settings.
  const auto second = std::find_if(first + 1, last, is_a_row);
  if (second != last &&
      (std::any_of(first, second, is_words) || is_numbered_header(lines[first - kinds.begin()], dialect)))
    first = second;
  if (const auto words = std::find_if(first, last, is_words); words != last) {
    const TableLine &line = lines[words - kinds.begin()];
    throw InputError(place_in(table_name, line.number) + ": " + in_quotes(squeezed(line.text)) +
                     " stands among the rows. If a second table begins here, keep one; if it is a remark, "
                     "put # before it");
  }

  TableBody body{{dialect, is_numeric, {}},
                 static_cast<std::size_t>(first - kinds.begin()),
                 static_cast<std::size_t>(last - kinds.begin())};
  body.shape.is_filled = filled_columns(kinds, body);
  body.shape.is_numeric.resize(body.shape.is_filled.size());
  body.shape.begins_with_index = begins_with_index(lines, body);
  return body;
}
} // namespace imbibe
