#include <imbibe/errors.h>
#include <imbibe/front/front.h>
#include <imbibe/io/front_table.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <algorithm>
#include <utility>

namespace imbibe
{
namespace
{
/// Commas separate only where nothing else does; elsewhere they are decimal commas.
std::vector<std::string> cells_of(std::string line)
{
  line = line.substr(0, line.find('#', 1));
  const bool quoted_cells = line.find("\",") != std::string::npos;
  if (quoted_cells) // as in "1,5","-0,25"
    for (std::size_t at = 0; (at = line.find("\",", at)) != std::string::npos;)
      line[++at] = ';';
  line.erase(std::remove_if(line.begin(), line.end(), [](char c) { return c == '"' || c == '#'; }),
             line.end());

  const std::vector<std::string> words = split(squeezed(line), " ");
  const bool spaced_decimals =
      words.size() > 1 && std::all_of(words.begin(), words.end(), [](std::string word) {
        std::replace(word.begin(), word.end(), ',', '.');
        return word.back() != '.' && word.front() != '.' && to_number(word);
      });
  const auto has = [&](const char *text) { return line.find(text) != std::string::npos; };
  std::vector<std::string> cells = words;
  if (has(";"))
    cells = split(line, ";");
  else if (!spaced_decimals && has("\t") && !has(",\t"))
    cells = split(line, "\t");
  else if (!spaced_decimals && has(","))
    cells = split(line, ",");
  cells.erase(std::remove(cells.begin(), cells.end(), ""), cells.end());
  for (std::string &cell : cells)
    std::replace(cell.begin(), cell.end(), ',', '.');
  return cells;
}

/// Which cell of a row holds what.
struct Columns
{
  std::size_t count = 2;
  std::size_t r = 0;
  std::size_t z = 1;
  std::optional<std::size_t> time;
  Point factors{1, 1};
  std::vector<std::string> units; ///< As the header gave them for r and z.
};

/// Takes "r", "R (mm)" or "depth [um]". Returns nothing for a title.
std::optional<Columns> read_header(const std::vector<std::string> &cells)
{
  std::vector<std::string> names;
  std::vector<std::string> units;
  for (const std::string &cell : cells) {
    const std::vector<std::string> parts = split(cell, "([/)]");
    if (!parts[0].empty() || names.empty()) {
      names.push_back(folded(parts[0]));
      units.emplace_back();
    }
    if (parts.size() > 1)
      units.back() = parts[1];
  }
  const auto find = [&](const std::vector<std::string> &wanted) {
    return static_cast<std::size_t>(
        std::find_first_of(names.begin(), names.end(), wanted.begin(), wanted.end()) - names.begin());
  };
  Columns columns{
      names.size(), find({"r", "radius", "x"}), find({"z", "depth", "y"}), std::nullopt, {1, 1}, {}};
  if (columns.r == names.size() || columns.z == names.size())
    return std::nullopt;
  if (const std::size_t time = find({"time", "t"}); time < names.size())
    columns.time = time;
  columns.factors.z = names[columns.z] == "depth" ? -1 : 1;
  columns.units = {units[columns.r], units[columns.z]};
  return columns;
}

bool is_length_unit(const std::string &text)
{
  const std::optional<Unit> unit = parse_unit(text);
  return unit && unit->powers == parse_unit("m")->powers;
}

/// Such as "mm,mm" or "r_front (mm),z_front (mm)": not a header that we understand, but no mere title either.
bool gives_length_units(const std::vector<std::string> &cells)
{
  return 2 <= std::count_if(cells.begin(), cells.end(), [](const std::string &cell) {
           const std::vector<std::string> parts = split(cell, "([/_)]");
           return std::any_of(parts.begin(), parts.end(), is_length_unit);
         });
}

class Parser
{
public:
  explicit Parser(const std::string &name) : name_(name) {}

  void read_row(const std::string &line, std::size_t row)
  {
    const std::vector<std::string> cells = cells_of(line);
    const bool is_comment = squeezed(line).rfind('#', 0) == 0;
    const auto numbers =
        std::count_if(cells.begin(), cells.end(), [](const auto &cell) { return to_number(cell); });
    const bool is_data = !is_comment && numbers > 0 &&
                         (has_header_ || 2 * static_cast<std::size_t>(numbers) >= cells.size()) &&
                         (has_header_ || to_number(cells.front()) || !table_.points.empty());
    if (table_.points.empty() && !is_data) {
      if (const std::optional<Columns> columns = read_header(cells))
        take_header(*columns, row);
      else if (gives_length_units(cells))
        fail(row, "these units would be lost: write the header as 'r (mm), z (mm)'");
    } else if (!cells.empty() && !is_comment)
      read_point(cells, row);
  }

  FrontTable finish()
  {
    std::vector<Point> &points = table_.points;
    if (points.size() < SplineBasis::fewest_sites)
      throw InputError(name_ + " lists " + std::to_string(points.size()) +
                       " points; a front needs at least " + std::to_string(SplineBasis::fewest_sites) +
                       " rows of r and z");
    if (points.front().r < points.back().r) {
      std::reverse(points.begin(), points.end());
      std::reverse(table_.rows.begin(), table_.rows.end());
    }
    if (points.back().z > 0)
      fail(table_.rows.back(), "z must be negative below the surface; or name the column 'depth'");

    // The ends may be off by what a table's rounding explains.
    const double rounding = 1e-6 * std::min(points.front().r, -points.back().z);
    points.front().z = std::abs(points.front().z) < rounding ? 0 : points.front().z;
    points.back().r = std::abs(points.back().r) < rounding ? 0 : points.back().r;
    if (const std::optional<Flaw> flaw = find_flaw(points))
      fail(table_.rows[flaw->marker], "the front " + flaw->cause);
    return table_;
  }

private:
  [[noreturn]] void fail(std::size_t row, const std::string &problem) const
  {
    throw InputError(name_ + ", row " + std::to_string(row) + ": " + problem);
  }

  void take_header(const Columns &columns, std::size_t row)
  {
    columns_ = columns;
    has_header_ = true;
    table_.has_units = !columns.units[0].empty() || !columns.units[1].empty();
    const auto metres_in = [&](const std::string &text) {
      if (!is_length_unit(text))
        fail(row, "r and z need a unit of length each, or none; one has " + in_quotes(text));
      return parse_unit(text)->factor;
    };
    if (table_.has_units)
      columns_.factors = {metres_in(columns.units[0]), columns.factors.z * metres_in(columns.units[1])};
  }

  void read_point(const std::vector<std::string> &cells, std::size_t row)
  {
    if (cells.size() != columns_.count)
      fail(row,
           "found " + std::to_string(cells.size()) + " values where " + std::to_string(columns_.count) +
               " belong. More than r and z need a header, and decimal commas need semicolons between values");
    const auto number = [&](std::size_t column) {
      const std::optional<double> value = to_number(cells[column]);
      if (!value)
        fail(row, in_quotes(cells[column]) + " is not a number");
      return *value;
    };
    if (columns_.time && std::exchange(time_, number(*columns_.time)) != number(*columns_.time)) {
      table_.points.clear();
      table_.rows.clear();
    }
    const Point point{number(columns_.r) * columns_.factors.r, number(columns_.z) * columns_.factors.z};
    if (!table_.points.empty() && distance(point, table_.points.back()) == 0)
      return;
    if (table_.points.size() == most_front_rows)
      fail(row, "the front passes the limit of " + std::to_string(most_front_rows) + " rows");
    table_.points.push_back(point);
    table_.rows.push_back(row);
  }

  const std::string &name_;
  Columns columns_;
  bool has_header_ = false;
  double time_ = 0;
  FrontTable table_;
};
} // namespace

FrontTable parse_front_table(const std::vector<std::string> &lines, const std::string &name)
{
  Parser parser(name);
  for (std::size_t i = 0; i < lines.size(); ++i)
    parser.read_row(lines[i], i + 1);
  return parser.finish();
}
} // namespace imbibe
