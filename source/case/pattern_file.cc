#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/tables/declared_table.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr const char *file_path = "Drawing area/File";
constexpr std::size_t most_drops = 100000;

/// In radii of the smallest drop: half a metre, if that is 10 µm.
constexpr double widest_pattern = 50000;

/// Without a header a table has the first two of these, or five.
const std::vector<ColumnKind> &pattern_columns()
{
  static const std::vector<ColumnKind> columns{
      {{"x"}, quantity::length, any_number},
      {{"y"}, quantity::length, any_number},
      {{"radius", "r"}, quantity::length, positive},
      {{"volume", "v"}, quantity::volume, positive},
      {{"time", "t", "timestamp"}, quantity::time, not_negative, true},
      {{"concentration"}, quantity::concentration, not_negative},
      {{"diameter", "d"}, quantity::length, positive}};
  return columns;
}

/// All of pattern_columns() but the diameter.
using DropColumns = std::array<std::optional<std::vector<double>>, 6>;

DropColumns given_columns(DeclaredTable &table, Settings &settings)
{
  DropColumns columns;
  for (std::size_t which = 0; which < columns.size(); ++which)
    if (const std::string &name = pattern_columns()[which].names.front();
        which < 2 || takes_column(table, name, settings))
      columns[which] = table.read(name);
  if (!table.has("radius") && table.has("diameter"))
    for (double &radius : columns[2].emplace(table.read("diameter")))
      radius /= 2;
  return columns;
}

void check_unknown_columns(const DeclaredTable &drops, const DropColumns &columns)
{
  const InputTable &table = drops.table;
  for (const std::size_t column : drops.unknown_columns()) {
    const auto differs = [&](const TableRow &row) {
      return row.cells[column] != table.rows[0].cells[column];
    };
    const bool is_height = has_word_among(table.columns[column].name, {"z", "layer", "height", "level"});
    if (is_height && std::any_of(table.rows.begin(), table.rows.end(), differs))
      throw InputError(
          table.name + ": " + table.label(column) +
          " puts drops at several heights, but all land on one surface. Keep the rows of one layer");
    if (has_word_among(table.columns[column].name,
                       {"count", "repeat", "repeats", "pulses", "drops", "duration", "delay", "dwell"}))
      throw InputError(table.name + ": " + table.label(column) +
                       " would change the drops, but is not read. Give each drop a row with its own time, "
                       "and remove that column");
    // It might be what is missing, under a name that is not known.
    if (!is_height && std::count(columns.begin(), columns.end() - 1, std::nullopt) > 0)
      throw InputError(table.name + " lacks some of radius, volume and time, and has the unknown " +
                       table.label(column) + ". Rename or remove that");
  }
}

/// Places in millimetres that are read as metres are at least a thousand radii apart.
void warn_of_wide_gaps(const DropPattern &drops, InputTable &table)
{
  constexpr double widest_usual_gap = 300; // in radii
  double least = Range::unbounded;
  for (std::size_t i = 1; i < drops.size(); ++i)
    if (const double gap =
            std::hypot(drops[i].disc.x - drops[i - 1].disc.x, drops[i].disc.y - drops[i - 1].disc.y);
        gap > 0)
      least = std::min(least, gap);
  if (std::isfinite(least) && least > widest_usual_gap * drops.front().disc.radius)
    table.warnings.push_back(table.name + ": x and y have no unit, and are read in m. That puts the drops " +
                             to_text(least, 3) + " m apart or more. Give their unit in the heading");
}

/// Checkpoints hold the checksum of this text, so its form must never change.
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
                     times ? (*times)[i] : interval * static_cast<double>(i),
                     columns[5] ? std::optional((*columns[5])[i]) : std::nullopt});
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

DropPattern read_pattern(Settings &settings, TableShelf &shelf, Case &input)
{
  if (settings.choice("Drawing area/Shape") != "drops")
    return {};
  const bool is_si = settings.choice("Units") == "SI";
  DeclaredTable declared = shelf.open(
      settings, {file_path, "x, y, radius, volume and time", pattern_columns(), most_drops, "drops", {2, 5}});
  InputTable &table = declared.table;
  if (table.rows.size() > most_drops)
    throw InputError(table.name + " lists " + std::to_string(table.rows.size()) + " drops; the limit is " +
                     std::to_string(most_drops));
  const DropColumns columns = given_columns(declared, settings);
  check_unknown_columns(declared, columns);
  DropPattern drops = drops_of(columns, settings, is_si);
  check_sizes(drops, table, is_si);
  declared.finish();
  if (is_si && !declared.has_unit("x"))
    warn_of_wide_gaps(drops, table);
  input.add_remarks(table);

  input.tables.push_back({file_path, "drop_pattern.csv", copy_of(columns)});
  if (settings.flag("Stop/Drop absorbed"))
    settings.assume("Time/End time", "1e30");
  if (is_si && !settings.is_set("Reservoir/Radius"))
    settings.set("Reservoir/Radius", to_text(drops.front().disc.radius, 17), {file_path, {}});
  return drops;
}

DropPattern dimensionless(DropPattern pattern, const Scales &scales)
{
  for (auto &[disc, volume, time, concentration] : pattern) {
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
