#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/tables/reader.h>
#include <imbibe/text/text.h>

#include <set>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr const char *file_path = "Drawing area/File";
constexpr std::size_t most_drops = 100000;

/// In radii of the smallest drop: half a metre, if that is 10 µm.
constexpr double widest_pattern = 50000;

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

std::vector<std::string> diameter_names()
{
  return {"diameter", "d"};
}

InputTable read_pattern_table(Settings &settings)
{
  const TableFile file(settings, file_path, "x, y, radius, volume and time");
  std::vector<std::string> expected = diameter_names();
  for (const PatternColumn &column : pattern_columns())
    expected.insert(expected.end(), column.names.begin(), column.names.end());
  return parse_table(file.lines, file.name, expected);
}

/// In the order of pattern_columns(). Without a header the table has the first two of them, or all.
using DropColumns = std::vector<std::optional<std::vector<double>>>;

DropColumns given_columns(const InputTable &table, bool is_si)
{
  const bool is_bare = (table.columns.size() == 2 || table.columns.size() == pattern_columns().size()) &&
                       std::all_of(table.columns.begin(), table.columns.end(),
                                   [](const TableColumn &column) { return column.name.empty(); });
  DropColumns columns;
  std::set<std::size_t> used;
  for (const auto &[names, quantity, range] : pattern_columns()) {
    const std::size_t which = columns.size();
    std::optional<std::size_t> column = is_bare     ? std::optional(which)
                                        : which < 2 ? table.require(names)
                                                    : table.find(names);
    const std::optional<std::size_t> diameter =
        !column && names.front() == "radius" ? table.find(diameter_names()) : std::nullopt;

    column = column ? column : diameter;
    columns.emplace_back();
    if (column && *column < table.columns.size()) {
      used.insert(*column);
      for (double &value : columns.back().emplace(table.values(*column, quantity, range, is_si)))
        value /= diameter ? 2 : 1;
    }
  }
  // One of the others might be what is missing, under a name that is not known.
  if (used.size() < std::min(columns.size(), table.columns.size()))
    for (std::size_t column = 0; column < table.columns.size(); ++column)
      if (used.count(column) == 0)
        throw InputError(table.name + " lacks some of radius, volume and time, and has the unknown " +
                         table.label(column) + ". Rename or remove that");
  return columns;
}

std::string copy_of(const DropColumns &columns)
{
  std::vector<std::string> lines(columns.front()->size() + 1);
  for (std::size_t which = 0; which < columns.size(); ++which)
    for (std::size_t line = 0; line < lines.size() && columns[which]; ++line)
      lines[line] += (which > 0 ? "," : "") + (line == 0 ? pattern_columns()[which].names.front()
                                                         : to_text((*columns[which])[line - 1], 17));
  return boost::join(lines, "\n") + '\n';
}

/// What the table lacks comes from the settings.
DropPattern drops_of(const DropColumns &columns, Settings &settings, bool is_si)
{
  const auto &[radii, volumes, times] = std::tie(columns[2], columns[3], columns[4]);
  if (is_si) // The scales, which would do that, follow from the drops.
    settings.allow_units();
  const auto require = [&](const char *path, const std::string &what) {
    settings.require(path, "since the table of drops has no " + what);
  };
  if (is_si && !radii)
    require("Reservoir/Radius", "radius or diameter");
  if (is_si && !volumes)
    require("Reservoir/Volume", "volume");
  if (!times)
    require("Drawing area/Interval", "time");
  const double radius = radii ? 0 : read_fixed_radius(settings, Scales(), "a drop");
  const double volume = volumes ? 0 : settings.number("Reservoir/Volume");
  const double interval = times ? 0 : settings.number("Drawing area/Interval");
  DropPattern drops;
  for (std::size_t i = 0; i < columns[0]->size(); ++i) {
    const Disc disc{(*columns[0])[i], (*columns[1])[i], radii ? (*radii)[i] : radius};
    drops.push_back({disc, volumes ? (*volumes)[i] : volume * (is_si ? 1 : std::pow(disc.radius, 3)),
                     times ? (*times)[i] : interval * static_cast<double>(i)});
  }
  return drops;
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
  const DropColumns columns = given_columns(table, is_si);
  DropPattern drops = drops_of(columns, settings, is_si);
  check_sizes(drops, table, is_si);
  input.warnings.insert(input.warnings.end(), table.warnings.begin(), table.warnings.end());

  input.tables.push_back({file_path, "drop_pattern.csv", copy_of(columns)});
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
