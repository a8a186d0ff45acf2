#include <imbibe/errors.h>
#include <imbibe/tables/body.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/tables/listing.h>
#include <imbibe/tables/marked_cells.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

#include <algorithm>

namespace imbibe
{
namespace
{
bool has_numeral(const RowCells &cells)
{
  return std::any_of(cells.begin(), cells.end(), [](const std::string &cell) { return read_numeral(cell); });
}

bool is_full_row(const std::string &text, const TableShape &shape)
{
  const RowCells cells = split_cells(text, shape.dialect);
  return cells.size() == shape.is_filled.size() &&
         std::count_if(cells.begin(), cells.end(), read_numeral) > 1;
}

TableColumn column_of(const TableHeader &header, std::size_t column, Heading (*read)(const std::string &))
{
  const std::string text = column < header.headings.size() ? squeezed(header.headings[column]) : "";
  const std::string below = column < header.units.size() ? bare_unit(header.units[column]) : "";
  const Heading heading = read(text);
  if (is_unit(heading.unit) && is_unit(below) && folded(heading.unit) != folded(below) &&
      heading.name != plain_name(text))
    return {text, heading.name, heading.unit, false, {}, below};
  const bool takes_below = !below.empty() && !(is_unit(heading.unit) && !is_unit(below));
  return {text, heading.name, takes_below ? below : heading.unit, false, {}};
}

/// A row may end early where it is plain which cells it lacks, and may go on with empty ones.
RowCells cells_of(const InputTable &table, const TableLine &line, const TableShape &shape, bool may_end_early)
{
  RowCells cells = split_cells(line.text, shape.dialect);
  const std::size_t width = table.columns.size();
  while (cells.size() > width && cells.back().empty())
    cells.pop_back();
  // Commas in a remark at the end of a row shift nothing.
  if (cells.size() > width && shape.is_numeric.size() >= width && !shape.is_numeric[width - 1] &&
      !read_numeral(cells[width - 1]))
    cells.resize(width);
  const auto missing =
      shape.is_numeric.begin() + static_cast<std::ptrdiff_t>(std::min(cells.size(), shape.is_numeric.size()));
  const bool lacks_numbers = std::find(missing, shape.is_numeric.end(), true) != shape.is_numeric.end();
  if (cells.size() > width || (lacks_numbers && !may_end_early)) {
    const bool may_have_decimal_commas = cells.size() > width && shape.dialect.separators == ",";
    throw InputError(table.place(line.number) + ": found " + std::to_string(cells.size()) + " values where " +
                     std::to_string(width) + " belong" +
                     (may_have_decimal_commas
                          ? ". A comma within a value needs quotes, or semicolons between values"
                          : ""));
  }
  cells.resize(width);
  return cells;
}

void read_rows(InputTable &table, const std::vector<TableLine> &lines, const TableBody &body)
{
  for (std::size_t i = body.begin; i < body.end; ++i)
    if (!lines[i].text.empty()) {
      // A short last row may be where the file was cut off, unless the row before is short too.
      const bool is_cut = i + 1 == body.end && !table.rows.empty() && !table.rows.back().cells.back().empty();
      const bool may_end_early = !body.shape.dialect.is_spaced() && !is_cut;
      table.rows.push_back({lines[i].number, cells_of(table, lines[i], body.shape, may_end_early)});
    }
}

/// Settles what points and commas mean, and takes units from the cells.
void survey_numerals(InputTable &table, const Dialect &dialect)
{
  MarkEvidence in_file;
  std::vector<MarkEvidence> in_column(table.columns.size());
  for (const TableRow &row : table.rows)
    for (std::size_t i = 0; i < row.cells.size(); ++i)
      if (const std::optional<Numeral> numeral = read_numeral(row.cells[i])) {
        in_file.add(*numeral);
        in_column[i].add(*numeral);
        if (TableColumn &column = table.columns[i]; column.unit.empty() && !numeral->unit.empty()) {
          column.unit = numeral->unit;
          column.has_units_in_cells_only = true;
        }
      }
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    table.columns[i].marks = decide_marks(in_column[i], in_file, dialect.separators == ";");
}

void note_units(InputTable &table, const std::string &remark, std::size_t line)
{
  if (!remark.empty())
    for (const UnitMention &mention : unit_mentions(remark, line))
      table.mentions.push_back(mention);
}

void note_skipped(InputTable &table, std::size_t line, const std::string &where)
{
  table.warnings.push_back(table.place(line) + " is skipped, as a remark " + where);
}

void note_titles(InputTable &table, const std::vector<std::size_t> &lines)
{
  if (!lines.empty())
    table.notes.push_back(
        table.place(lines.front()) + " is skipped, as a title" +
        (lines.size() > 1 ? ", and so are " + std::to_string(lines.size() - 1) + " more" : ""));
}

void read_remarks(InputTable &table, const std::vector<TableLine> &lines, const TableBody &body,
                  const TableHeader &header)
{
  for (const TableLine &remark : header.remarks)
    note_units(table, remark.comment, remark.number);
  note_titles(table, header.titles);
  for (const TableLine &line : header.skipped) {
    if (line.number >= lines[body.begin].number)
      continue;
    if (has_numeral(split_cells(line.text, body.shape.dialect)))
      throw InputError(table.place(line.number) + ": " + in_quotes(squeezed(line.text)) +
                       " is below the header, but does not begin a run of rows of numbers. If it is a "
                       "remark, put # before it");
    note_skipped(table, line.number, "below the header");
  }
  for (std::size_t i = body.begin; i < lines.size(); ++i) {
    note_units(table, lines[i].comment, lines[i].number);
    if (lines[i].text.empty() && is_full_row(lines[i].comment, body.shape))
      note_skipped(table, lines[i].number, "among the rows");
    if (i >= body.end) {
      note_units(table, lines[i].text, lines[i].number);
      if (has_numeral(split_cells(lines[i].text, body.shape.dialect)))
        note_skipped(table, lines[i].number, "below the rows");
      else if (!lines[i].text.empty())
        table.notes.push_back(table.place(lines[i].number) + " is skipped, as a footer");
    }
  }
}
} // namespace

TableFile::TableFile(Settings &settings, const std::string &path, const std::string &content)
{
  constexpr std::size_t most_megabytes = 256;
  const std::filesystem::path file = settings.input_path(path);
  name = path + " " + in_quotes(file.string());
  try {
    bytes = read_bytes(file, most_megabytes);
  } catch (const InputError &error) {
    settings.reject(path, "must name a table of " + content + ": " + error.what());
  }
  lines = decode_lines(bytes, name);
}

void TableFile::check_size(std::size_t most_rows, const std::string &what) const
{
  const auto may_be_row = [](const std::string &line) {
    return line.find_first_of("0123456789") < line.find_first_of("#%!");
  };
  if (const std::size_t count = std::count_if(lines.begin(), lines.end(), may_be_row); count > 2 * most_rows)
    throw InputError(name + " lists about " + std::to_string(count) + " " + what + "; the limit is " +
                     std::to_string(most_rows));
}

InputTable parse_listing(const std::vector<std::string> &file_lines, const std::string &name,
                         const std::function<bool(const std::string &)> &is_known)
{
  Listing listing = split_listing(file_lines, name, is_known);
  InputTable table{name, {}, std::move(listing.rows), {}, {}};
  for (std::size_t i = 0; i < listing.header.headings.size(); ++i)
    table.columns.push_back(column_of(listing.header, i, read_path_heading));
  survey_numerals(table, listing.dialect);
  for (const TableLine &remark : listing.header.remarks)
    note_units(table, remark.comment, remark.number);
  note_titles(table, listing.header.titles);
  for (const TableLine &line : listing.header.skipped)
    note_skipped(table, line.number, "or as padding");
  return table;
}

InputTable parse_table(const std::vector<std::string> &file_lines, const std::string &name,
                       const std::vector<std::string> &expected_names)
{
  const std::vector<TableLine> lines = table_lines(with_marks_quoted(file_lines));
  TableBody body = find_body(lines, decide_dialect(lines), name);
  const std::vector<TableLine> preamble(lines.begin(),
                                        lines.begin() + static_cast<std::ptrdiff_t>(body.begin));
  const TableHeader header = read_header(preamble, body.shape, expected_names, name);

  // Text in columns that nobody uses can hide the first rows.
  while (!header.skipped.empty() && lines[body.begin - 1].number >= header.skipped.front().number &&
         is_full_row(lines[body.begin - 1].text, body.shape))
    --body.begin;

  InputTable table{name, {}, {}, {}, {}};
  for (std::size_t i = 0; i < std::max(body.shape.is_filled.size(), header.headings.size()); ++i)
    table.columns.push_back(column_of(header, i, read_heading));
  read_rows(table, lines, body);
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    spell_out_dates(table, i);
  survey_numerals(table, body.shape.dialect);
  read_remarks(table, lines, body, header);
  return table;
}
} // namespace imbibe
