#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/text/text.h>

#include <algorithm>
#include <array>
#include <utility>

namespace imbibe
{
namespace
{
constexpr const char *outline_path = "Sample/Outline";

/// Some programs part loops by an empty line alone. But so might a person part a list of corners.
void check_gap(const DeclaredTable &table, std::size_t row)
{
  const std::vector<TableRow> &rows = table.table.rows;
  if (!table.has("loop") && rows[row].line - rows[row - 1].line > rows[1].line - rows[0].line)
    throw InputError(table.place(row) +
                     ": a gap above this row might begin a new loop. If it does, end the last "
                     "one with its first corner, or add a column 'loop'. If not, remove the gap");
}

/// A loop ends with its number, or where it comes back to its first point.
std::vector<Ring> rings_in(DeclaredTable &table)
{
  const std::vector<double> x = table.read("x");
  const std::vector<double> y = table.read("y");
  const std::vector<double> loops = table.has("loop") ? table.read("loop") : std::vector<double>(x.size());
  std::vector<Ring> rings;
  bool is_closed = true;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Point point{x[i], y[i]};
    if (std::exchange(is_closed, false) || loops[i] != loops[i - 1])
      rings.push_back({point});
    else if (distance(point, rings.back().back()) == 0)
      continue;
    else if (distance(point, rings.back().front()) < 1e-9 * distance(point, rings.back().back()))
      is_closed = true;
    else {
      check_gap(table, i);
      rings.back().push_back(point);
    }
    const bool ends = is_closed || i + 1 == x.size() || loops[i + 1] != loops[i];
    if (ends && rings.back().size() < 3)
      throw InputError(table.place(i) + ": the loop that ends here has fewer than three corners");
  }
  return rings;
}

/// Checkpoints hold the checksum of this text, so its form must never change.
std::string copy_of(const std::vector<Ring> &rings)
{
  std::string text = "loop,x,y\n";
  for (std::size_t loop = 0; loop < rings.size(); ++loop)
    for (const auto [x, y] : rings[loop])
      text += std::to_string(loop + 1) + "," + to_text(x, 17) + "," + to_text(y, 17) + '\n';
  return text;
}

std::vector<Ring> read_outline_table(Settings &settings, TableShelf &shelf, Case &input)
{
  constexpr std::size_t most_corners = 100'000;
  constexpr double longest_usual = 2; // metres
  const std::vector<ColumnKind> columns{{{"x"}, quantity::length, any_number},
                                        {{"y"}, quantity::length, any_number},
                                        {{"loop", "ring", "path", "contour"}, quantity::ratio, any_number}};
  DeclaredTable table = shelf.open(
      settings, {outline_path, "x and y around each loop", columns, most_corners, "corners", {2}, false});
  std::vector<Ring> rings = rings_in(table);
  table.finish();
  input.add_remarks(table.table);
  const Polygon polygon(rings);
  if (const std::optional<Point> place = polygon.crossing())
    throw InputError(table.table.name +
                     ": the outline crosses or touches itself near x,y = " + to_text(place->r) + "," +
                     to_text(place->z) + ". Give one loop around each part and each hole");
  const auto [x_min, x_max, y_min, y_max] = polygon.bounds();
  const double size = std::max(x_max - x_min, y_max - y_min);
  if (!(polygon.area() > 1e-9 * square(size)))
    throw InputError(table.table.name + ": the outline has no area");
  if (settings.allows_units() && !table.has_unit("x") && size > longest_usual)
    input.warnings.push_back(table.table.name +
                             ": x and y have no unit, and are read in m. That makes the sheet " +
                             to_text(size, 3) + " m long. Give their unit in the heading");
  input.tables.push_back({outline_path, "sheet_outline.csv", copy_of(rings)});
  return rings;
}

void check_fed_edge(const Settings &settings, const Scales &scales)
{
  const std::string type = folded(settings.value("Reservoir/Type"));
  if (type.find("drop") != std::string::npos || type == "dripper")
    settings.reject("Reservoir/Type", "stands on a drawing area, and so cannot feed Sample/Fed edge");
  for (const char *path : {"Reservoir/Radius", "Drawing area/Shape"})
    if (settings.is_set(path) && folded(settings.value(path)) != "disc")
      settings.reject(path, "would be ignored, so remove it: Sample/Fed edge takes the drawing area's place");
  if (scales.si && type == folded("falling head"))
    settings.require("Reservoir/Tube radius", "for a falling head at Sample/Fed edge");
}

/// Samples of the drawing area that lie on the sheet, in the grid's r and z; the most central first.
std::vector<Point> points_fed(const DrawingArea &area, const Sheet &sheet, int lines)
{
  const Bounds whole = sheet.outline.bounds();
  const Bounds plan = bounds_of(
      {sheet.axes.in_plan({whole.x_min, whole.y_min}), sheet.axes.in_plan({whole.x_max, whole.y_max})});
  const Bounds own = area.bounds();
  const Point low{std::max(own.x_min, plan.x_min), std::max(own.y_min, plan.y_min)};
  const Point high{std::min(own.x_max, plan.x_max), std::min(own.y_max, plan.y_max)};
  std::vector<Point> points;
  for (int i = 0; i < lines; ++i)
    for (int j = 0; j < lines; ++j)
      if (const Point at{low.r + (high.r - low.r) * (i + 0.5) / lines,
                         low.z + (high.z - low.z) * (j + 0.5) / lines};
          area.contains(at.r, at.z) && sheet.outline.contains(sheet.axes.on_grid(at)))
        points.push_back(sheet.axes.on_grid(at));
  const Point middle = sheet.axes.on_grid(midpoint(low, high));
  std::stable_sort(points.begin(), points.end(),
                   [&](Point a, Point b) { return distance(a, middle) < distance(b, middle); });
  return points;
}

std::vector<Point> points_fed(const Settings &settings, const Sheet &sheet, const DrawingArea &area,
                              const DropPattern &pattern)
{
  std::vector<Point> points;
  for (const Segment &side : sheet.fed_edge)
    for (const double share : {0.5, 0.05, 0.95})
      points.push_back(side.from + share * (side.to - side.from) + 1e-6 * perpendicular(side.to - side.from));
  for (const PatternDrop &drop : pattern)
    if (!sheet.outline.contains(points.emplace_back(sheet.axes.on_grid({drop.disc.x, drop.disc.y}))))
      settings.reject("Drawing area/Shape", "has a drop that lands beside the sheet");
  if (points.empty())
    points = points_fed(area, sheet, settings.is_skimmed ? 8 : 128);
  if (points.empty())
    settings.reject("Drawing area/Shape",
                    "lies beside the sheet. A disc is centred on x = y = 0; see Sample/Left end");
  return points;
}

/// A pump's one unknown is the state of one material.
void check_pumped_regions(const Settings &settings, const Model &model, const std::vector<Point> &fed)
{
  const std::vector<double> suctions = model.medium->layer_suctions();
  const std::size_t first = model.medium->layer_at(fed.front());
  for (const Point point : fed)
    if (const std::size_t layer = model.medium->layer_at(point);
        layer != first && (model.soil.has_curves() || suctions[layer] != suctions[first]))
      settings.reject("Reservoir/Type",
                      "must feed a single region of the sheet, unless they have the same pores");
}

void warn_if_thick(Case &input, const Sheet &sheet, const DrawingArea &inlet, const DropPattern &pattern)
{
  constexpr double thickest = 0.25; // of the length over which the flow changes
  const Model &model = input.model;
  const double own = sheet.thickness_at(model.source());
  const double greatest = *std::max_element(sheet.thicknesses.begin(), sheet.thicknesses.end());
  const auto warn = [&](double thickness, const std::string &cause) {
    input.warnings.push_back("at " + input.scales.in_words(thickness * input.scales.length, "m", 3) +
                             " the sheet is too thick for its flow to be the same throughout: " + cause +
                             ". A block, or a half-space with Medium/Thickness, resolves it");
  };
  const auto is_too_small = [&](double volume, double radius) {
    return volume * sheet.axes.stretch < pi * square(radius) * own * model.medium->porosity(model.source());
  };
  const auto drop_is_too_small = [&](const PatternDrop &drop) {
    return is_too_small(drop.volume, drop.disc.radius);
  };
  if (greatest > thickest * sheet.feature_size)
    warn(greatest, "that is over a quarter of its width");
  else if (!sheet.has_fed_edge() && model.first_radius() > 0 && own > thickest * inlet.feature_size())
    warn(own, "that is over a quarter of the drawing area's radius");
  else if (!sheet.has_fed_edge() && (is_too_small(model.reservoir->capacity, inlet.feature_size()) ||
                                     std::any_of(pattern.begin(), pattern.end(), drop_is_too_small)))
    warn(own, "a drop does not fill the pores beneath it");
}
} // namespace

std::vector<Ring> read_sheet_outline(Settings &settings, TableShelf &shelf, Case &input)
{
  if (settings.choice("Sample/Shape") != "sheet")
    return {};
  if (const std::string type = settings.choice("Reservoir/Type"); type == "rain" || type == "none")
    settings.reject("Reservoir/Type",
                    "cannot be combined with Sample/Shape = sheet, which is fed at an edge or "
                    "on a drawing area");
  if (settings.choice("Sample/Fed edge") != "none")
    check_fed_edge(settings, input.scales);
  return settings.is_set(outline_path) ? read_outline_table(settings, shelf, input)
                                       : read_typed_outline(settings);
}

Shape shape_of_sheet(const Settings &settings, Case &input, std::shared_ptr<const DrawingArea> area,
                     const DropPattern &pattern)
{
  Model &model = input.model;
  const Sheet &sheet = *model.sample.sheet;
  Shape shape{sheet.has_fed_edge() ? area_of_fed_edge(sheet) : std::move(area), Geometry::sheet};
  shape.outline = model.sample.outline;
  shape.sheet = model.sample.sheet;
  const std::vector<Point> fed = points_fed(settings, sheet, *shape.inlet, pattern);
  model.source_in_sheet = fed.front();
  if (model.reservoir->early_supply().flow_rate)
    check_pumped_regions(settings, model, fed);
  if (!sheet.has_fed_edge() && settings.is_set("Stop/Depth"))
    settings.reject("Stop/Depth", "needs Sample/Fed edge on a sheet, from which it counts along x");
  warn_if_thick(input, sheet, *shape.inlet, pattern);
  return shape;
}

std::vector<Place> read_sheet_probes(Settings &settings, const Scales &scales, const Sheet &sheet)
{
  const std::string path = settings.given_as("Probes/Depths");
  std::vector<Place> places;
  const std::vector<double> along = read_probe_list(settings, path);
  const std::vector<double> across = read_beside_probes(settings, "Probes/Y", along.size());
  for (std::size_t i = 0; i < along.size(); ++i) {
    const Point plan{along[i] / scales.length + (path == "Probes/X" ? 0 : sheet.axes.corner.r),
                     across[i] / scales.length};
    const Point at = sheet.axes.on_grid(plan);
    // A cell holds no point of its outer side.
    const double inside = 1e-6 * sheet.feature_size;
    const std::array<Point, 5> nudges{{{0, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};
    const auto *const nudge = std::find_if(nudges.begin(), nudges.end(), [&](Point way) {
      const Point moved = at + inside * way;
      return sheet.outline.contains(moved) &&
             distance(moved, sheet.outline.nearest_on_side(moved)) > inside / 4;
    });
    if (nudge == nudges.end())
      settings.reject(path, "puts probe " + std::to_string(i + 1) + " beside the sheet, with Probes/Y");
    places.push_back({at.r + inside * nudge->r, 0, at.z + inside * nudge->z});
  }
  return places;
}
} // namespace imbibe
