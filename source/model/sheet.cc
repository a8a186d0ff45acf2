#include <imbibe/model/retention_law.h>
#include <imbibe/model/sheet.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/text/text.h>

#include <algorithm>

namespace imbibe
{
namespace
{
int tracing_lines(const Settings &settings)
{
  return settings.is_skimmed ? 24 : 1024;
}

std::vector<Point> ends_of(const std::vector<Segment> &sides)
{
  std::vector<Point> ends;
  for (const Segment &side : sides)
    ends.insert(ends.end(), {side.from, side.to});
  return ends;
}

class FedEdge : public DrawingArea
{
public:
  explicit FedEdge(const Sheet &sheet) : half_length_(length_of(sheet.fed_edge) / 2)
  {
    for (const Segment &side : sheet.fed_edge)
      sides_.push_back({sheet.axes.in_plan(side.from), sheet.axes.in_plan(side.to)});
    bounds_ = bounds_of(ends_of(sides_));
  }

  bool contains(double /*x*/, double /*y*/) const override { return false; }
  double edge_distance(double x, double y) const override
  {
    double least = Range::unbounded;
    for (const Segment &side : sides_)
      least = std::min(least, distance({x, y}, side.nearest({x, y})));
    return least;
  }
  Bounds bounds() const override { return bounds_; }
  double feature_size() const override { return half_length_; }
  double radius() const override { return half_length_; }

private:
  double half_length_;
  std::vector<Segment> sides_;
  Bounds bounds_{};
};

/// Whether some sides in one line are short, and only a part of a curve.
bool is_only_tangent(const std::vector<Segment> &line, const Sheet &sheet)
{
  constexpr double short_share = 0.2; // of the feature size
  constexpr double least_turn = 15 * degree;
  const auto goes_on = [&](const Segment &side) {
    const auto is_own = [&](const Segment &own) { return distance(own.from, side.from) == 0; };
    const auto bends_into = [&](const Segment &own) {
      return distance(own.to, side.from) == 0 &&
             std::abs(angle_between(own.to - own.from, side.to - side.from)) < least_turn;
    };
    return std::none_of(line.begin(), line.end(), is_own) &&
           std::any_of(line.begin(), line.end(), bends_into);
  };
  return length_of(line) < short_share * sheet.feature_size &&
         std::any_of(sheet.outline.sides().begin(), sheet.outline.sides().end(), goes_on);
}

/// The side that faces left and has its middle furthest that way, with all that lie in its line.
std::vector<Segment> read_fed_edge(const Settings &settings, const Sheet &sheet)
{
  constexpr double in_line = 1e-4; // of the feature size
  const std::vector<Segment> &sides = sheet.outline.sides();
  const auto leftness = [&](const Segment &side) {
    const Point along = sheet.axes.in_plan(side.to) - sheet.axes.in_plan(side.from);
    return std::pair(-along.z > std::abs(along.r) / 2, side.from.z + side.to.z);
  };
  const Segment first =
      *std::max_element(sides.begin(), sides.end(),
                        [&](const Segment &a, const Segment &b) { return leftness(a) < leftness(b); });
  const Point along = unit(first.to - first.from);
  std::vector<Segment> fed;
  std::copy_if(sides.begin(), sides.end(), std::back_inserter(fed), [&](const Segment &side) {
    return dot(side.to - side.from, along) > 0 &&
           std::max(std::abs(cross(along, side.from - first.from)),
                    std::abs(cross(along, side.to - first.from))) < in_line * sheet.feature_size;
  });
  if (is_only_tangent(fed, sheet))
    settings.reject(
        "Sample/Fed edge",
        "needs a straight edge at the sheet's least x. Cut the outline there, or feed a drawing area");
  return fed;
}

std::vector<Sheet::Corner> inner_corners(const Sheet &sheet)
{
  constexpr double least_bump = 0.02; // of the feature size
  constexpr double least_turn = 30 * degree;
  std::vector<Point> places;
  for (const Ring &whole : sheet.outline.rings()) {
    const Ring ring = simplified(whole, least_bump * sheet.feature_size);
    for (std::size_t i = 1; i <= ring.size() && ring.size() > 1; ++i)
      if (const Point here = ring[i % ring.size()];
          ring.size() == 2 ||
          angle_between(here - ring[i - 1], ring[(i + 1) % ring.size()] - here) < -least_turn)
        places.push_back(here);
  }
  std::vector<Sheet::Corner> corners;
  for (const Point place : places) {
    double room = sheet.feature_size;
    for (const Point other : places)
      if (const double gap = distance(place, other); gap > 0)
        room = std::min(room, std::max(gap, least_bump * sheet.feature_size));
    corners.push_back({place, room});
  }
  return corners;
}

void check_regions(Settings &settings, const Scales &scales, const Sheet &sheet)
{
  const Expression formula(settings, "Layers/Regions", "x,y");
  const auto [r_min, r_max, z_min, z_max] = sheet.outline.bounds();
  const int lines = tracing_lines(settings) / 4;
  for (int i = 0; i < lines; ++i)
    for (int j = 0; j < lines; ++j) {
      const Point point{r_min + (r_max - r_min) * (i + 0.5) / lines,
                        z_min + (z_max - z_min) * (j + 0.5) / lines};
      const auto [x, y] = scales.coordinates(point);
      if (const double number = sheet.outline.contains(point) ? formula(x, y) : 0;
          number != std::round(number) || number >= static_cast<double>(sheet.thicknesses.size()))
        settings.reject("Layers/Regions", "gives " + to_text(number) + " at x,y = " + to_text(x) + "," +
                                              to_text(y) +
                                              ", but the lists describe the whole numbers up to " +
                                              std::to_string(sheet.thicknesses.size() - 1));
    }
}

/// They are traced a little beyond the sheet, so that only their borders with each other lie on it.
std::vector<Polygon> read_regions(const Settings &settings, const Sheet &sheet)
{
  const auto [r_min, r_max, z_min, z_max] = sheet.outline.bounds();
  const double margin = 0.01 * std::min(r_max - r_min, z_max - z_min);
  const Bounds frame{r_min - margin, r_max + margin, z_min - margin, z_max + margin};
  std::vector<Polygon> regions;
  for (std::size_t layer = 1; layer < sheet.thicknesses.size(); ++layer) {
    const auto is_in_it = [&](Point point) { return sheet.medium->layer_at(point) == layer; };
    std::vector<Ring> rings = traced(is_in_it, frame, tracing_lines(settings) / 2);
    if (rings.empty())
      settings.reject("Layers/Regions", "is nowhere " + std::to_string(layer) +
                                            " on the sheet, though the lists describe that region");
    regions.emplace_back(std::move(rings));
  }
  return regions;
}
} // namespace

Parameters sheet_parameters()
{
  const std::string sheet = "Sample/Shape = sheet";
  const std::string rectangle = sheet + ", and Sample/Outline is not set";
  return {{"Sample/Left end", "0", Pattern::number(any_number, quantity::length),
           "The x at which a sheet's rectangle begins. It is centred on y = 0.", rectangle},
          {"Sample/Formula", "", Pattern::expression(any_number, quantity::ratio),
           "In x and y. The sheet is the part of its rectangle where this is positive. Parts narrower than "
           "1/1000 of the rectangle may be missed.",
           rectangle},
          {"Sample/Outline", "", Pattern::path(),
           "In place of the rectangle, a table of x and y around each loop. A loop within another is a hole. "
           "Relative to the case file that names it.",
           sheet},
          {"Sample/Fed edge", "none", Pattern::choice({"none", "left"}),
           "'left': the reservoir feeds the straight edge at the least x, in place of a drawing area.",
           sheet},
          {"Sample/Inclination", "0", Pattern::number(from_to(-90, 90), quantity::angle),
           "How steeply x rises: 0 for a sheet that lies flat, and 90 for one that stands on its left end.",
           sheet},
          {"Layers/Thicknesses", "", Pattern::numbers(positive, quantity::length),
           "The sheet's, in each region after the first. Left empty, it is Medium/Thickness.",
           sheet + ", and Medium/Type = layered"}};
}

bool is_sheet(const Settings &settings)
{
  return folded(settings.value("Sample/Shape")) == "sheet";
}

bool is_fed_at_edge(const Settings &settings)
{
  return is_sheet(settings) && folded(settings.value("Sample/Fed edge")) != "none";
}

std::vector<Ring> read_typed_outline(Settings &settings)
{
  for (const char *path : {"Sample/Length", "Sample/Width"})
    settings.require(path, "for Sample/Shape = sheet, unless Sample/Outline is");
  const double left = settings.number("Sample/Left end");
  const double half = settings.number("Sample/Width") / 2;
  const Bounds box{left, left + settings.number("Sample/Length"), -half, half};
  if (!settings.is_set("Sample/Formula"))
    return {{{box.x_min, -half}, {box.x_max, -half}, {box.x_max, half}, {box.x_min, half}}};
  const Expression formula(settings, "Sample/Formula", "x,y");
  std::vector<Ring> rings =
      traced([&](Point p) { return formula(p.r, p.z) > 0; }, box, tracing_lines(settings));
  if (rings.empty())
    settings.reject("Sample/Formula", "is positive nowhere within Sample/Length and Width");
  return rings;
}

SheetAxes axes_of(const std::vector<Ring> &outline, const Scales &scales)
{
  const Bounds bounds = Polygon(outline).bounds();
  return {{bounds.x_min / scales.length, bounds.y_min / scales.length}, scales.stretch};
}

std::shared_ptr<const Sheet> read_sheet(Settings &settings, const Scales &scales, std::vector<Ring> outline,
                                        std::shared_ptr<const Medium> medium)
{
  const SheetAxes &axes = scales.sheet.value();
  for (Ring &ring : outline)
    for (Point &corner : ring)
      corner = axes.on_grid({corner.r / scales.length, corner.z / scales.length});
  std::vector<double> thicknesses =
      read_by_layer(settings, read_sheet_thickness(settings), "Layers/Thicknesses", "Medium");
  for (double &thickness : thicknesses)
    thickness /= scales.length;

  Sheet sheet{axes, Polygon(std::move(outline)), std::move(medium), std::move(thicknesses)};
  if (settings.choice("Sample/Fed edge") == "left")
    sheet.fed_edge = read_fed_edge(settings, sheet);
  if (settings.was_read("Layers/Regions")) {
    check_regions(settings, scales, sheet);
    sheet.regions = read_regions(settings, sheet);
  }
  sheet.corners = inner_corners(sheet);
  return std::make_shared<Sheet>(std::move(sheet));
}

double read_sheet_thickness(Settings &settings)
{
  const std::string path = settings.given_as("Medium/Thickness");
  settings.require(path, "for Sample/Shape = sheet");
  return settings.number(path);
}

std::shared_ptr<const DrawingArea> area_of_fed_edge(const Sheet &sheet)
{
  return std::make_shared<FedEdge>(sheet);
}
} // namespace imbibe
