#include <imbibe/errors.h>
#include <imbibe/tables/header.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/numerals.h>
#include <imbibe/tables/units.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <tuple>

namespace imbibe
{
namespace
{
using Names = std::vector<std::string>;

/// One way to take a line as headings.
struct Reading
{
  const TableLine *line = nullptr;
  std::string label; ///< What stands before them, as in "Columns: r, z".
  RowCells cells;
  bool fits = false;
  bool is_by_blanks = false;
  std::size_t expected = 0; ///< How many of the cells have an expected name.
};

std::size_t filled(const RowCells &cells)
{
  return cells.size() - std::count(cells.begin(), cells.end(), "");
}

bool is_bracketed(const std::string &cell)
{
  return cell.find_first_of("([{") == 0;
}

/// The headings among words: "r (mm) z in mm" has two.
RowCells with_units_attached(const RowCells &words)
{
  RowCells cells;
  for (const std::string &word : words) {
    const std::string last = cells.empty() ? "" : cells.back();
    const bool is_open = last.find_last_of("([") + 1 > last.find_last_of(")]") + 1 ||
                         boost::ends_with(last, "/") || boost::iends_with(last, " in") ||
                         folded(last) == "in";
    const bool is_suffix =
        is_bracketed(word) || boost::starts_with(word, "/") || (word.size() > 1 && is_unit(word));
    if (!last.empty() && (is_open || (is_suffix && read_heading(last).unit.empty())))
      cells.back() += " " + word;
    else
      cells.push_back(word);
  }
  return cells;
}

/// People and programs write a header with another separator than the rows', so each is tried; theirs first.
std::vector<RowCells> splittings(const std::string &text, const Dialect &dialect)
{
  std::vector<RowCells> ways;
  if (!dialect.is_spaced())
    ways.push_back(split_cells(text, dialect));
  for (const char *separator : {";", "\t", ","})
    ways.push_back(split_cells(text, {separator, dialect.quotes_whole_lines}));
  const RowCells words = split_cells(text, {" \t", dialect.quotes_whole_lines});
  ways.push_back(with_units_attached(words));
  ways.push_back(split_cells(boost::replace_all_copy(text, "  ", "\t"), {"\t"}));
  if (ways[ways.size() - 2].size() > 1)
    ways.push_back(words);
  return ways;
}

/// The cells in the columns that they stand for, if there are the right number of them.
std::optional<RowCells> aligned(RowCells cells, const TableShape &shape, bool may_be_wider)
{
  const std::size_t width = shape.is_filled.size();
  while (cells.size() > width && cells.back().empty())
    cells.pop_back();
  const bool is_indented =
      !cells.empty() && cells[0].empty() && shape.is_filled[0] && !shape.begins_with_index;
  const bool is_wider = may_be_wider && cells.size() > width && !is_indented;
  if (cells.size() == width || is_wider)
    return cells;
  cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
  const std::size_t in_use = std::count(shape.is_filled.begin(), shape.is_filled.end(), true);
  if (shape.begins_with_index && cells.size() + 1 == in_use) // as R writes it
    cells.insert(cells.begin(), "");
  if (cells.size() != in_use)
    return std::nullopt;
  for (std::size_t column = 0; column < width; ++column)
    if (!shape.is_filled[column])
      cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(column), "");
  return cells;
}

bool has_name_among(const std::string &cell, const Names &names)
{
  const std::string name = read_heading(cell).name;
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string &other) { return plain_name(other) == name; }) ||
         has_word_among(name, names);
}

void add_readings(std::vector<Reading> &readings, const TableLine &line, std::size_t start,
                  const TableShape &shape, const Names &names)
{
  const std::string &text = line.text.empty() ? line.comment : line.text;
  const std::size_t first = readings.size();
  bool may_be_wider = !shape.dialect.is_spaced() && !line.text.empty();
  for (const RowCells &cells : splittings(text.substr(start), shape.dialect)) {
    const std::optional<RowCells> fitted = aligned(cells, shape, may_be_wider);
    const std::size_t expected = std::count_if(
        cells.begin(), cells.end(), [&](const std::string &cell) { return has_name_among(cell, names); });
    const bool is_by_blanks = text.find_first_of(",;|\t", start) == std::string::npos;
    readings.push_back(
        {&line, text.substr(0, start), fitted.value_or(cells), fitted.has_value(), is_by_blanks, expected});
    if (fitted && !shape.dialect.is_spaced() &&
        readings.size() == first + 1) // The rows' own separator serves.
      return;
    may_be_wider = false;
  }
}

std::vector<Reading> readings_of(const std::vector<TableLine> &lines, const TableShape &shape,
                                 const Names &names)
{
  std::vector<Reading> readings;
  for (const TableLine &line : lines) {
    add_readings(readings, line, 0, shape, names);
    if (const std::size_t colon = (line.text.empty() ? line.comment : line.text).find_first_of(":=");
        colon != std::string::npos)
      add_readings(readings, line, colon + 1, shape, names);
  }
  return readings;
}

std::size_t count_units(const RowCells &cells)
{
  return std::count_if(cells.begin(), cells.end(), [](const std::string &cell) {
    return is_bracketed(cell) || is_unit(bare_unit(cell)) || (says_no_unit(cell) && !read_numeral(cell));
  });
}

bool is_all_units(const Reading &reading)
{
  return filled(reading.cells) > 1 && count_units(reading.cells) == filled(reading.cells);
}

/// Such as "r and z", "radius 2 mm", "t = 5" or "5".
bool is_prose(const std::string &cell)
{
  const RowCells words = split(cell, " ");
  const auto is_value = [](const std::string &a, const std::string &b) {
    return read_numeral(a) && is_unit(b);
  };
  const bool is_fragment =
      std::count(cell.begin(), cell.end(), '(') != std::count(cell.begin(), cell.end(), ')') ||
      words[0] == "in";
  return is_fragment || read_numeral(cell) || cell.find('=') != std::string::npos ||
         has_word_among(plain_name(cell), {"and", "vs", "versus", "against"}) ||
         std::adjacent_find(words.begin(), words.end(), is_value) != words.end();
}

bool is_clear_header(const Reading &reading)
{
  const std::size_t prose = std::count_if(reading.cells.begin(), reading.cells.end(), is_prose);
  return reading.expected > 1 &&
         (prose == 0 || (reading.fits && reading.cells.size() > prose + 1 && !reading.is_by_blanks));
}

/// Without two expected names, a title shows by its odd cells, as in "Depth,3" or "Front in mm, sample A".
bool could_be_header(const Reading &reading, const TableShape &shape)
{
  if (!reading.fits || is_clear_header(reading))
    return reading.fits;
  const bool is_two_words = reading.is_by_blanks && reading.cells.size() == 2;
  if (filled(reading.cells) < 2 || is_two_words || is_all_units(reading))
    return false;
  std::size_t numeric = 0;
  std::size_t with_unit = 0;
  for (std::size_t column = 0; column < shape.is_numeric.size(); ++column)
    if (const std::string &cell = reading.cells[column]; shape.is_numeric[column]) {
      if (is_prose(cell) || has_word_among(plain_name(cell), {"unit", "units"}))
        return false;
      ++numeric;
      with_unit += read_heading(cell).unit.empty() ? 0 : 1;
    }
  const bool has_even_units = with_unit == 0 || with_unit == numeric || numeric > 2;
  return reading.expected > 0 || (reading.cells.size() == shape.is_numeric.size() && has_even_units);
}

const Reading *best_header(const std::vector<Reading> &readings, const TableShape &shape)
{
  const auto rank = [](const Reading &reading) {
    return std::tuple(is_clear_header(reading), reading.expected > 0, !reading.line->text.empty(),
                      reading.line->number, reading.expected);
  };
  const Reading *best = nullptr;
  for (const Reading &reading : readings)
    if (could_be_header(reading, shape) && (best == nullptr || rank(reading) > rank(*best)))
      best = &reading;
  return best;
}

/// Names that cannot be given to columns must not pass for a title: they may say which column is which.
void check_no_better_misfit(const std::vector<Reading> &readings, const Reading *header,
                            const TableShape &shape, const std::string &table_name)
{
  if (header != nullptr && header->expected > 1)
    return;
  for (const Reading &reading : readings)
    if (!reading.fits && is_clear_header(reading) && 2 * reading.expected > filled(reading.cells))
      throw InputError(
          place_in(table_name, reading.line->number) + ": the header names " +
          std::to_string(filled(reading.cells)) + " columns, but the rows have " +
          std::to_string(shape.is_filled.size()) + " values" +
          (shape.dialect.separators == "," ? ". Decimal commas need semicolons between values" : ""));
}

/// Below a header, half the cells suffice, or one that is needed, since not every unit is known.
const Reading *row_of_units(const std::vector<Reading> &readings, const Reading *header, const Names &names)
{
  const auto found = std::find_if(readings.begin(), readings.end(), [&](const Reading &reading) {
    if (!reading.fits || (header != nullptr && reading.line == header->line))
      return false;
    const bool is_below = header != nullptr && reading.line->number > header->line->number;
    const bool is_row =
        is_below && !reading.line->text.empty() && !boost::istarts_with(reading.line->text, "unit");
    const std::size_t units = count_units(reading.cells);
    bool serves_a_name = false;
    for (std::size_t i = 0; is_row && i < std::min(reading.cells.size(), header->cells.size()); ++i)
      serves_a_name |= is_unit(bare_unit(reading.cells[i])) && has_name_among(header->cells[i], names);
    return is_all_units(reading) || serves_a_name ||
           (is_row && units > 0 && 2 * units >= filled(reading.cells));
  });
  return found == readings.end() ? nullptr : &*found;
}

/// What stands above no values may be a remark, as in "r,z,mm".
std::string over_empty_columns(const RowCells &cells, const TableShape &shape)
{
  std::string text;
  for (std::size_t column = 0; column < cells.size(); ++column)
    if ((column >= shape.is_filled.size() || !shape.is_filled[column]) &&
        (is_unit(bare_unit(cells[column])) || boost::icontains(cells[column], "unit")))
      text += cells[column] + " ";
  return text;
}
} // namespace

TableHeader read_header(const std::vector<TableLine> &preamble, const TableShape &shape,
                        const Names &expected_names, const std::string &table_name)
{
  const std::vector<Reading> readings = readings_of(preamble, shape, expected_names);
  const Reading *const names = best_header(readings, shape);
  check_no_better_misfit(readings, names, shape, table_name);
  const Reading *const units = row_of_units(readings, names, expected_names);

  TableHeader header{
      names != nullptr ? names->cells : RowCells(), units != nullptr ? units->cells : RowCells(), {}, {}, {}};
  for (const TableLine &line : preamble) {
    const Reading *const used = units != nullptr && units->line == &line ? units : names;
    if (used != nullptr && used->line == &line) {
      header.remarks.push_back({line.number, "", used->label});
      header.remarks.push_back({line.number, "", line.text.empty() ? "" : line.comment});
      header.remarks.push_back({line.number, "", over_empty_columns(used->cells, shape)});
      continue;
    }
    header.remarks.push_back({line.number, "", line.text});
    header.remarks.push_back({line.number, "", line.comment});
    if (!line.text.empty() && names != nullptr && names->expected > 0 && line.number > names->line->number)
      header.skipped.push_back(line);
    else if (!line.text.empty() && !boost::istarts_with(line.text, "sep="))
      header.titles.push_back(line.number);
  }
  return header;
}
} // namespace imbibe
