#include <imbibe/tables/clock.h>
#include <imbibe/tables/dialect.h>
#include <imbibe/tables/numerals.h>
#include <imbibe/tables/units.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/predicate.hpp>
#include <boost/algorithm/string/trim.hpp>

#include <algorithm>
#include <set>

namespace imbibe
{
namespace
{
using Texts = std::vector<std::string>;

constexpr std::size_t most_sampled_lines = 400;
constexpr const char *blanks = " \t";

/// Those of a file typed by hand, or pieced together. Commas may be decimal ones in the first.
constexpr std::array<const char *, 3> spaced_separators{blanks, " \t;", " \t;,"};

std::string trimmed(const std::string &text)
{
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

/// Takes a cell from the text, and stops at the separator. Quotes that never close are plain letters.
std::string take_cell(const std::string &text, std::size_t &at, const std::string &separators)
{
  std::string cell;
  if (const std::size_t open = text.find_first_not_of(' ', at);
      open != std::string::npos && text[open] == '"') {
    std::size_t close = text.find('"', open + 1);
    while (close != std::string::npos && text[close + 1] == '"')
      close = text.find('"', close + 2);
    if (close != std::string::npos) {
      for (at = open + 1; at < close; at += text[at] == '"' ? 2 : 1)
        cell += text[at];
      ++at;
    }
  }
  const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
  cell = trimmed(cell + text.substr(at, end - at));
  at = end;
  const bool has_single_quotes = cell.size() > 1 && cell.front() == '\'' && cell.back() == '\'';
  return has_single_quotes ? cell.substr(1, cell.size() - 2) : cell;
}

/// "2 mm 3 mm" is two cells.
RowCells with_units_joined(RowCells cells)
{
  RowCells joined;
  for (std::size_t i = 0; i < cells.size(); i += 2) {
    if (i + 1 == cells.size() || read_numeral(cells[i + 1]) || !is_unit(cells[i + 1]) ||
        !read_numeral(cells[i]))
      return cells;
    joined.push_back(cells[i] + " " + cells[i + 1]);
  }
  return joined;
}

bool is_quoted_whole(const std::string &text)
{
  return text.front() == '"' && text.find('"', 1) == text.find_last_not_of(blanks);
}

/// Such as "5;2" or "1,": what the wrong separator leaves of numbers.
bool is_debris(const std::string &cell, const Dialect &dialect)
{
  const auto has = [&](const char *letters) { return cell.find_first_of(letters) != std::string::npos; };
  if (cell.find_first_not_of("0123456789+-.eEdD,; \t") != std::string::npos || !has(",; \t"))
    return false;
  const bool is_between_decimal_commas = dialect.separators == "," && !has(",");
  return is_between_decimal_commas || !read_numeral(cell);
}

bool is_numeral(const std::string &cell)
{
  return read_numeral(cell).has_value();
}

bool is_reading(const std::string &cell)
{
  return is_numeral(cell) || is_clock(cell);
}

std::size_t lines_with_numbers(const Texts &sample, const Dialect &dialect, int fewest_numbers)
{
  return std::count_if(sample.begin(), sample.end(), [&](const std::string &text) {
    const RowCells cells = split_cells(text, dialect);
    return cells.size() > 1 && std::count_if(cells.begin(), cells.end(), is_reading) >= fewest_numbers &&
           std::none_of(cells.begin(), cells.end(),
                        [&](const std::string &cell) { return is_debris(cell, dialect); });
  });
}

/// Spread over the file, with its last line.
Texts sample_of(const std::vector<TableLine> &lines)
{
  Texts sample;
  const std::size_t stride = 1 + lines.size() / most_sampled_lines;
  for (std::size_t i = 0; i < lines.size(); ++i)
    if (!lines[i].text.empty() && (i % stride == 0 || i + 1 == lines.size()))
      sample.push_back(lines[i].text);
  return sample;
}

/// Titles have blanks and commas too, so a likelier separator wins unless another reads twice as many lines.
Dialect likeliest_dialect(const Texts &sample, bool quotes_whole_lines)
{
  std::vector<Dialect> dialects;
  for (const char *separators : {";", "|", "\t", ",", blanks, spaced_separators.back()})
    dialects.push_back({separators, quotes_whole_lines});
  for (const int fewest_numbers : {2, 1}) {
    std::vector<std::size_t> counts(dialects.size());
    std::transform(dialects.begin(), dialects.end(), counts.begin(), [&](const Dialect &dialect) {
      return lines_with_numbers(sample, dialect, fewest_numbers);
    });
    const std::size_t most = *std::max_element(counts.begin(), counts.end());
    for (std::size_t i = 0; i < dialects.size(); ++i)
      if (2 * counts[i] > most)
        return dialects[i];
  }
  return {};
}

/// Whether a looser dialect makes even rows of numbers where the strict one does not, and changes no other
/// row.
bool is_mended_by(const Dialect &loose, const Dialect &strict, const Texts &sample)
{
  std::set<std::size_t> loose_widths;
  std::set<std::size_t> widths;
  std::set<std::size_t> filled_widths;
  bool reads_more = false;
  for (const std::string &text : sample) {
    const RowCells numbers = split_cells(text, loose);
    RowCells cells = split_cells(text, strict);
    widths.insert(cells.size());
    while (!cells.empty() && cells.back().empty())
      cells.pop_back();
    const std::size_t filled_width = cells.size();
    cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
    const bool is_read = cells.size() > 1 && std::all_of(cells.begin(), cells.end(), is_numeral);
    if (is_read && cells != numbers)
      return false;
    if (numbers.size() > 1 && std::all_of(numbers.begin(), numbers.end(), is_numeral)) {
      loose_widths.insert(numbers.size());
      filled_widths.insert(filled_width);
      reads_more |= !is_read;
    }
  }
  const bool is_aligned_by_tabs = strict.separators == "\t" && widths.size() > 1 && filled_widths.size() > 1;
  return loose_widths.size() == 1 && (reads_more || is_aligned_by_tabs);
}
} // namespace

RowCells split_cells(const std::string &text, const Dialect &dialect)
{
  if (dialect.quotes_whole_lines && !text.empty() && is_quoted_whole(text))
    return split_cells(text.substr(1, text.rfind('"') - 1), {dialect.separators});
  RowCells cells;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    if (dialect.is_spaced())
      at = text.find_first_not_of(dialect.separators, at);
    if (at == std::string::npos)
      break;
    cells.push_back(take_cell(text, at, dialect.separators));
  }
  return dialect.is_spaced() ? with_units_joined(std::move(cells)) : cells;
}

std::optional<Dialect> declared_dialect(const std::vector<TableLine> &lines)
{
  const std::string key = "sep=";
  const std::string first = lines.empty() ? "" : boost::trim_copy_if(lines[0].text, boost::is_any_of("\""));
  if (first.size() > key.size() && boost::istarts_with(first, key))
    return Dialect{first.substr(key.size(), 1)};
  return std::nullopt;
}

Dialect decide_dialect(const std::vector<TableLine> &lines)
{
  if (const std::optional<Dialect> declared = declared_dialect(lines))
    return *declared;
  const Texts sample = sample_of(lines);
  const std::size_t quoted = std::count_if(sample.begin(), sample.end(), is_quoted_whole);
  Dialect strict = likeliest_dialect(sample, 2 * quoted > sample.size());
  for (const char *separators : spaced_separators)
    if (Dialect loose{separators, strict.quotes_whole_lines}; is_mended_by(loose, strict, sample))
      return loose;
  return strict;
}
} // namespace imbibe
