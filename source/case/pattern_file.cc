#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr const char *file_path = "Drawing area/File";
constexpr std::size_t most_drops = 2000;

/// In radii of the smallest drop. The octree has only so many levels.
constexpr double widest_pattern = 500;

struct PatternColumn
{
  std::vector<std::string> names;
  Quantity quantity;
  Range range;
};

const std::vector<PatternColumn> &pattern_columns()
{
  static const std::vector<PatternColumn> columns{{{"x"}, quantity::length, any_number},
                                                  {{"y"}, quantity::length, any_number},
                                                  {{"radius", "r"}, quantity::length, positive},
                                                  {{"volume", "v"}, quantity::volume, positive},
                                                  {{"time", "t"}, quantity::time, not_negative}};
  return columns;
}

InputTable read_pattern_table(Settings &settings)
{
  const TableFile file(settings, file_path, "x, y, radius, volume and time");
  std::vector<std::string> expected;
  for (const PatternColumn &column : pattern_columns())
    expected.insert(expected.end(), column.names.begin(), column.names.end());
  return parse_table(file.lines, file.name, expected);
}

/// Without a header the columns stand in their usual order.
std::vector<double> column_values(const InputTable &table, std::size_t which, bool is_si)
{
  const PatternColumn &wanted = pattern_columns()[which];
  const bool is_bare = table.columns.size() == pattern_columns().size() &&
                       std::all_of(table.columns.begin(), table.columns.end(),
                                   [](const TableColumn &column) { return column.name.empty(); });
  const std::size_t column = is_bare ? which : table.require(wanted.names);
  const std::optional<double> factor = table.si_factor(column, wanted.quantity);
  if (factor && !is_si)
    throw InputError(table.name + " gives a unit for " + table.label(column) + ", which needs Units = SI");

  std::vector<double> values;
  for (const TableRow &row : table.rows)
    if (!wanted.range.contains(values.emplace_back(table.number(row, column) * factor.value_or(1))))
      throw InputError(table.place(row.line) + ": the " + wanted.names.front() + " must be" +
                       wanted.range.describe());
  return values;
}

void check_sizes(const DropPattern &drops, const InputTable &table, bool is_si)
{
  constexpr double tallest_drop = 1e3; // its volume over the cube of its radius
  constexpr double flattest_drop = 1e-4;
  double smallest = Range::unbounded;
  for (const PatternDrop &drop : drops)
    smallest = std::min(smallest, drop.disc.radius);
  for (std::size_t i = 0; i < drops.size(); ++i) {
    const Disc &disc = drops[i].disc;
    const std::string place = table.place(table.rows[i].line);
    if (const double shape = drops[i].volume / std::pow(disc.radius, 3);
        shape > tallest_drop || shape < flattest_drop)
      throw InputError(place + ": the volume is " + to_text(shape, 2) +
                       " times the cube of the radius, which no drop's is" +
                       (is_si ? ". Check their units: bare numbers are in m and m^3" : ""));
    if (std::hypot(disc.x - drops[0].disc.x, disc.y - drops[0].disc.y) + disc.radius >
        widest_pattern * smallest)
      throw InputError(place + ": the drop reaches further from the first than the limit of " +
                       to_text(widest_pattern) + " times the smallest radius");
  }
}

} // namespace

DropPattern read_pattern(Settings &settings, Case &input)
{
  if (settings.choice("Drawing area/Shape") != "drops")
    return {};
  const bool is_si = settings.choice("Units") == "SI";
  const InputTable table = read_pattern_table(settings);
  if (table.rows.empty() || table.rows.size() > most_drops)
    throw InputError(table.name + " lists " + std::to_string(table.rows.size()) +
                     " drops; the limits are 1 and " + std::to_string(most_drops));
  std::vector<std::vector<double>> values;
  for (std::size_t which = 0; which < pattern_columns().size(); ++which)
    values.push_back(column_values(table, which, is_si));

  DropPattern drops;
  std::string copy = "x,y,radius,volume,time\n";
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    drops.push_back({{values[0][i], values[1][i], values[2][i]}, values[3][i], values[4][i]});
    for (const std::vector<double> &column : values)
      copy += to_text(column[i], 17) + (&column == &values.back() ? "\n" : ",");
  }
  check_sizes(drops, table, is_si);
  input.warnings.insert(input.warnings.end(), table.warnings.begin(), table.warnings.end());

  input.tables.push_back({file_path, "drop_pattern.csv", copy});
  if (settings.flag("Stop/Drop absorbed"))
    settings.assume("Time/End time", "1e30");
  if (is_si && !settings.is_set("Reservoir/Radius"))
    settings.set("Reservoir/Radius", to_text(drops.front().disc.radius, 17), {file_path, {}});
  return drops;
}

DropPattern dimensionless(DropPattern pattern, const Scales &scales)
{
  for (auto &[disc, volume, time] : pattern) {
    disc = {disc.x / scales.length, disc.y / scales.length, disc.radius / scales.length};
    volume /= scales.liquid_volume();
    time /= scales.time;
  }
  return pattern;
}

std::shared_ptr<const Reservoir> pattern_reservoir(Settings &settings, const DropPattern &pattern)
{
  if (settings.is_set("Reservoir/Type") && settings.choice("Reservoir/Type") != "pinned drop")
    settings.reject("Reservoir/Type",
                    "cannot be combined with Drawing area/Shape = drops, each of which is a pinned drop");
  for (const char *path : {"Reservoir/Insertion depth", "Reservoir/Duration"})
    if (settings.optional_number(path) > 0.)
      settings.reject(path, "cannot be combined with Drawing area/Shape = drops");
  if (settings.optional_number("Stop/Steady tolerance"))
    settings.reject("Stop/Steady tolerance", "cannot be combined with Drawing area/Shape = drops");
  return drops_in_turn(pattern);
}
} // namespace imbibe
