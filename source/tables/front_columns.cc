#include <imbibe/errors.h>
#include <imbibe/tables/front_columns.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <algorithm>

namespace imbibe
{
namespace
{
using Names = std::vector<std::string>;
using Columns = std::vector<std::size_t>;

// The likeliest come first.
const Names r_names{"r", "radius", "x", "radial", "width"};
const Names z_names{"z", "depth", "y", "height", "vertical", "axial"};
const Names time_names{"time", "t"};

/// "r" of "r2" or "r_1".
std::string unnumbered(const std::string &name)
{
  return name.substr(0, name.find_last_not_of("0123456789_") + 1);
}

template <typename Test>
Columns those_of(const Columns &columns, const Test &test)
{
  Columns chosen;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(chosen), test);
  return chosen;
}

bool counts_rows(const InputTable &table, std::size_t column)
{
  const std::optional<double> first = to_number(table.rows[0].cells[column]);
  for (std::size_t i = 0; first && i < table.rows.size(); ++i)
    if (to_number(table.rows[i].cells[column]) != *first + static_cast<double>(i))
      return false;
  return first == 0. || first == 1.;
}

/// The columns with numbers that are not all the same.
Columns varying_columns(const InputTable &table)
{
  Columns columns;
  for (std::size_t i = 0; i < table.columns.size(); ++i)
    if (std::any_of(table.rows.begin(), table.rows.end(), [&](const TableRow &row) {
          return row.cells[i] != table.rows[0].cells[i] && read_numeral(row.cells[i]);
        }))
      columns.push_back(i);
  return columns;
}

[[noreturn]] void fail_with_several(const InputTable &table)
{
  throw InputError(table.name + " holds more than one front, side by side; " + table.listed_columns() +
                   ". Keep the r and z of one");
}

/// The column with the likeliest name; or else the one that has such a name as a word. One that has the name
/// but no numbers is returned too, so that its fault is named and no other takes its place.
std::optional<std::size_t> named_column(const InputTable &table, const Columns &columns, const Names &names)
{
  const auto name = [&](std::size_t column) { return table.columns[column].name; };
  Columns found;
  for (auto wanted = names.begin(); wanted != names.end() && found.empty(); ++wanted)
    found = those_of(columns, [&](std::size_t column) { return unnumbered(name(column)) == *wanted; });
  if (found.empty())
    found = those_of(columns, [&](std::size_t column) { return has_word_among(name(column), names); });
  // The same points may be given in pixels too.
  if (const Columns scaled =
          those_of(found, [&](std::size_t column) { return !is_pixel(table.columns[column].unit); });
      !scaled.empty())
    found = scaled;
  if (found.size() > 1)
    fail_with_several(table);
  return found.empty() ? table.find(names) : found[0];
}

/// Without both names, there must be just two columns to choose from.
Columns unnamed_pair(const InputTable &table, Columns columns, const FrontColumns &known)
{
  if (table.columns.size() == 2)
    columns = {0, 1}; // If one has no numbers, reading it will say so.
  columns = those_of(columns, [&](std::size_t column) { return column != known.time; });
  const bool is_first_unnamed = columns.size() == 2 && table.columns[columns[0]].name.empty() &&
                                !table.columns[columns[1]].name.empty();
  if ((columns.size() > 2 || is_first_unnamed) && counts_rows(table, columns[0]))
    columns.erase(columns.begin());
  if (columns.size() < 2)
    throw InputError(table.name + " needs two columns of numbers, r and z; " + table.listed_columns());
  if (columns.size() > 2)
    throw InputError(table.name + " has " + std::to_string(columns.size()) +
                     " columns that could be r or z; " + table.listed_columns() +
                     ". Name two of them 'r' and 'z'. If it holds more than one front, keep one; decimal "
                     "commas need semicolons between values");
  return columns;
}

/// A second pair of coordinates may be another front, or the ones that were meant.
void note_rivals(const InputTable &table, const Columns &columns, FrontColumns &front)
{
  const auto rivals = [&](const Names &names) {
    return those_of(columns, [&](std::size_t column) {
      return column != front.r && column != front.z && has_word_among(table.columns[column].name, names);
    });
  };
  const Columns other_z = rivals(z_names);
  if (other_z.empty())
    return;
  if (table.columns[front.r].name == "x" && table.columns[front.z].name == "z" &&
      table.columns[other_z[0]].name == "y")
    throw InputError(table.name +
                     " has points in three dimensions, x, y and z. Name two columns 'r' and 'z'");
  front.warnings.push_back(table.name + ": the front is read from " + table.label(front.r) + " and " +
                           table.label(front.z) + "; " + table.label(other_z[0]) + " is not used");
}
} // namespace

Names front_column_names()
{
  Names names = r_names;
  names.insert(names.end(), z_names.begin(), z_names.end());
  names.insert(names.end(), time_names.begin(), time_names.end());
  return names;
}

FrontColumns find_front_columns(const InputTable &table)
{
  FrontColumns front;
  front.time = table.find(time_names);
  const Columns columns = varying_columns(table);
  const std::optional<std::size_t> r = named_column(table, columns, r_names);
  const std::optional<std::size_t> z = named_column(table, columns, z_names);
  front.are_named = r && z && r != z;
  Columns pair = front.are_named ? Columns{*r, *z} : unnamed_pair(table, columns, front);
  // One word of one heading proves too little: "Depth profile, sample A" may be a title.
  if (!front.are_named && ((r == pair[1] && table.find(r_names)) || (z == pair[0] && table.find(z_names))))
    std::swap(pair[0], pair[1]);
  front.r = pair[0];
  front.z = pair[1];
  front.is_depth = has_word_among(table.columns[front.z].name, {"depth"});
  note_rivals(table, columns, front);
  return front;
}
} // namespace imbibe
