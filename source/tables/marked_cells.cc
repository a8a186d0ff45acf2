#include <imbibe/tables/clock.h>
#include <imbibe/tables/dialect.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/marked_cells.h>
#include <imbibe/tables/numerals.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string.hpp>

#include <algorithm>
#include <set>

namespace imbibe
{
namespace
{
constexpr const char *comment_marks = "#%!@";
constexpr std::size_t most_title_lines = 200;

bool has_mark(const std::string &cell)
{
  return (cell.find_first_of(comment_marks) != std::string::npos || cell.find("//") != std::string::npos) &&
         !read_numeral(cell);
}

struct Layout
{
  std::size_t header_line;
  Dialect dialect;
  RowCells headings;
};

/// The first separator that gives a line of words, and as many cells in most of the lines below it.
std::optional<Layout> find_layout(const std::vector<std::string> &lines)
{
  for (const char *separator : {";", "\t", "|", ","})
    for (std::size_t i = 0; i < std::min(lines.size(), most_title_lines); ++i) {
      const RowCells cells = split_cells(lines[i], {separator});
      if (cells.size() <= 2 || lines[i].find_first_of(comment_marks) == 0 ||
          std::any_of(cells.begin(), cells.end(), read_numeral))
        continue;
      const auto below = lines.begin() + static_cast<std::ptrdiff_t>(i + 1);
      const auto end = below + std::min<std::ptrdiff_t>(lines.end() - below, most_title_lines);
      const auto fits = [&](const std::string &line) {
        return split_cells(line, {separator}).size() == cells.size();
      };
      if (2 * std::count_if(below, end, fits) > end - below - std::count(below, end, ""))
        return Layout{i, Dialect{separator}, cells};
    }
  return std::nullopt;
}
} // namespace

std::vector<std::string> with_marks_quoted(std::vector<std::string> lines)
{
  const std::optional<Layout> layout =
      std::any_of(lines.begin(), lines.end(), has_mark) ? find_layout(lines) : std::nullopt;
  if (!layout)
    return lines;
  std::set<std::string> first_cells;
  for (const std::string &line : lines)
    first_cells.insert(line.substr(0, line.find(layout->dialect.separators)));
  const bool begins_with_names =
      is_label(read_heading(layout->headings.front()).name) ||
      std::none_of(first_cells.begin(), first_cells.end(),
                   [](const std::string &cell) { return read_numeral(cell) || is_clock(cell); });

  for (std::size_t i = layout->header_line + 1; i < lines.size(); ++i) {
    RowCells cells = has_mark(lines[i]) ? split_cells(lines[i], layout->dialect) : RowCells();
    if (cells.size() != layout->headings.size() ||
        std::count_if(cells.begin(), cells.end(), read_numeral) < 2)
      continue;
    // A mark before another row's name, or before a blank, is meant as one.
    if (const std::string &first = cells.front();
        first.find_first_of(comment_marks) == 0 &&
        (!begins_with_names || first[1] == ' ' || (first_cells.count(first.substr(1)) > 0)))
      continue;
    const auto last_number = std::find_if(cells.rbegin(), cells.rend(), read_numeral).base();
    if (std::none_of(cells.begin(), last_number, has_mark))
      continue;
    for (std::string &cell : cells)
      cell = '"' + boost::replace_all_copy(cell, "\"", "\"\"") + '"';
    lines[i] = boost::join(cells, layout->dialect.separators);
  }
  return lines;
}
} // namespace imbibe
