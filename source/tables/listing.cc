#include <imbibe/errors.h>
#include <imbibe/tables/listing.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <regex>
#include <utility>

namespace imbibe
{
namespace
{
const std::string &content_of(const TableLine &line)
{
  return line.text.empty() ? line.comment : line.text;
}

/// Without a separator there is one column, and commas are a list's or a number's.
Dialect dialect_of(const std::string &header)
{
  const std::size_t mark = header.find_first_of(",;|\t");
  return {mark == std::string::npos ? "\n" : header.substr(mark, 1)};
}

bool is_row_of_units(const RowCells &cells)
{
  const auto is_one = [](const std::string &cell) { return is_unit(bare_unit(cell)) && !read_numeral(cell); };
  return std::any_of(cells.begin(), cells.end(), is_one) &&
         std::all_of(cells.begin(), cells.end(), [&](const std::string &cell) {
           return is_one(cell) || cell.empty() || (bare_unit(cell) == no_unit && !read_numeral(cell));
         });
}

RowCells cells_up_to(std::size_t width, const std::string &text, const Dialect &dialect)
{
  RowCells cells = split_cells(text, dialect);
  while (cells.size() > width && cells.back().empty())
    cells.pop_back();
  return cells;
}

/// Whether "#4" is a name like the others in the first column, and no row that is switched off.
bool begins_with_names(const std::vector<TableLine> &lines, std::size_t header_line, const Dialect &dialect)
{
  return std::none_of(lines.begin(), lines.end(), [&](const TableLine &line) {
    return line.number > header_line && !line.text.empty() &&
           read_numeral(split_cells(line.text, dialect).front());
  });
}

/// The lines that table_lines() leaves out may be rows here: a row of empty cells is a case too.
void read_body(Listing &listing, const std::vector<std::string> &file_lines, std::size_t header_line,
               bool has_names, const std::string &name)
{
  static const std::regex numbered(R"(#\d.*)");
  const std::size_t width = listing.header.headings.size();
  bool has_empty_row = false;
  std::optional<InputError> misfit; // unless it turns out to be a footer
  for (std::size_t number = header_line + 1; number <= file_lines.size(); ++number) {
    const std::string &whole = file_lines[number - 1];
    const std::vector<TableLine> parts = table_lines({whole});
    const TableLine line{number, parts.empty() ? "" : parts[0].text, parts.empty() ? "" : parts[0].comment};
    RowCells cells = cells_up_to(width, whole, listing.dialect);
    const bool fits = cells.size() == width && !squeezed(whole).empty();
    if (parts.empty() && (!fits || !std::all_of(cells.begin(), cells.end(), is_gap)))
      continue;
    const bool is_padding =
        parts.empty() && whole.find('"') == std::string::npos && std::exchange(has_empty_row, true);
    if (is_padding || (line.text.empty() && !parts.empty() &&
                       !(fits && has_names && std::regex_match(cells[0], numbered)))) {
      listing.header.remarks.push_back(line);
      if (fits && (width > 1 || is_padding))
        listing.header.skipped.push_back(line);
      continue;
    }
    cells = fits ? cells : cells_up_to(width, line.text, listing.dialect);
    if (cells.size() == width && listing.rows.empty() && listing.header.units.empty() &&
        is_row_of_units(cells))
      listing.header.units = cells;
    else if (cells.size() == width && misfit)
      throw InputError(*misfit);
    else if (cells.size() == width)
      listing.rows.push_back({number, std::move(cells)});
    else {
      misfit = misfit.value_or(
          InputError(place_in(name, number) + ": found " + counted(cells.size(), "value") + " where " +
                     std::to_string(width) +
                     " belong. A comma within a value needs quotes, and a remark a # before it"));
      if (listing.rows.empty() || cells.size() > width ||
          std::any_of(cells.begin(), cells.end(), read_numeral))
        throw InputError(*misfit);
      listing.header.skipped.push_back(line);
    }
  }
}
} // namespace

Heading read_path_heading(const std::string &text)
{
  static const std::regex with_unit(R"(([^(\[]*?(?:\[\d+\])?)\s*(?:([(\[].*[)\]])|\sin\s(.*))?)");
  std::smatch parts;
  if (!std::regex_match(text, parts, with_unit))
    return {text, ""};
  return {squeezed(parts[1]),
          parts[2].matched || parts[3].matched ? bare_unit(parts[2].str() + parts[3].str()) : ""};
}

Listing split_listing(const std::vector<std::string> &file_lines, const std::string &name,
                      const std::function<bool(const std::string &)> &is_known)
{
  const std::vector<TableLine> lines = table_lines(file_lines);
  const std::optional<Dialect> declared = declared_dialect(lines);
  const auto first = lines.begin() + (declared ? 1 : 0);
  const auto headings_of = [&](const TableLine &line) {
    return split_cells(content_of(line), declared.value_or(dialect_of(content_of(line))));
  };
  const auto has_known = [&](const TableLine &line) {
    const RowCells cells = headings_of(line);
    return std::any_of(cells.begin(), cells.end(),
                       [&](const std::string &cell) { return is_known(read_path_heading(cell).name); });
  };
  auto header = std::find_if(first, lines.end(),
                             [&](const TableLine &line) { return !line.text.empty() && has_known(line); });
  header = header != lines.end() ? header : std::find_if(first, lines.end(), has_known);
  if (header == lines.end()) // Its fault will be named.
    header = std::find_if(first, lines.end(), [](const TableLine &line) { return !line.text.empty(); });

  Listing listing;
  if (header != lines.end()) {
    listing = {
        declared.value_or(dialect_of(content_of(*header))), {headings_of(*header), {}, {}, {}, {}}, {}};
    for (auto title = first; title != header; ++title) {
      listing.header.remarks.push_back({title->number, "", content_of(*title)});
      if (!title->text.empty())
        listing.header.titles.push_back(title->number);
    }
    read_body(listing, file_lines, header->number, begins_with_names(lines, header->number, listing.dialect),
              name);
  }
  if (listing.rows.empty())
    throw InputError(name + " needs a line of headings, and at least one row");
  return listing;
}
} // namespace imbibe
