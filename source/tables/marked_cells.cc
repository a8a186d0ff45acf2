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

bool is_named_among(const std::string &heading, const std::vector<std::string> &names)
{
  return std::any_of(names.begin(), names.end(),
                     [&](const std::string &name) { return plain_name(name) == read_heading(heading).name; });
}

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

std::optional<Layout> find_layout(const std::vector<std::string> &lines,
                                  const std::vector<std::string> &names)
{
  for (std::size_t i = 0; i < std::min(lines.size(), most_title_lines); ++i)
    for (const char *separator : {";", "\t", "|", ","})
      if (const RowCells cells = split_cells(lines[i], {separator});
          cells.size() > 2 && lines[i].find_first_of(comment_marks) != 0 &&
          std::any_of(cells.begin(), cells.end(),
                      [&](const std::string &cell) { return is_named_among(cell, names); }))
        return Layout{i, {separator}, cells};
  return std::nullopt;
}
} // namespace

std::vector<std::string> with_marks_quoted(std::vector<std::string> lines,
                                           const std::vector<std::string> &expected_names,
                                           const std::vector<std::string> &identifiers)
{
  const std::optional<Layout> layout = find_layout(lines, expected_names);
  if (!layout)
    return lines;
  std::set<std::string> first_cells;
  for (const std::string &line : lines)
    first_cells.insert(line.substr(0, line.find(layout->dialect.separators)));
  const bool begins_with_names = is_named_among(layout->headings.front(), identifiers);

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
