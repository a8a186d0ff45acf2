#include <imbibe/fixed_grid/mesh/sheet_cuts.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// Of a cell. An edge that lies so near its side lies on it.
constexpr double on_side = 1e-7;
} // namespace

double SheetCuts::opening(int axis, double at, double low, double high) const
{
  const double nudge = on_side * (high - low);
  const double least = std::min(sheet_->outline.chord(axis, at - nudge, low, high),
                                sheet_->outline.chord(axis, at + nudge, low, high));
  return least > nudge ? least : 0;
}

SheetCuts::Cut SheetCuts::cut_in(const Bounds &box) const
{
  const Sheet &sheet = *sheet_;
  const Point size{box.x_max - box.x_min, box.y_max - box.y_min};
  const Point centre = Point{box.x_min, box.y_min} + 0.5 * size;
  const double margin = on_side * size.r;
  const Bounds inner{box.x_min + margin, box.x_max - margin, box.y_min + margin, box.y_max - margin};

  Cut cut{0,     sheet.thicknesses.front(), box, sheet.outline.passes_through(inner),
          false, Range::unbounded,          0,   0};
  if (cut.passes == 0 && !sheet.outline.contains(centre))
    return cut;
  cut.area = cut.passes == 0 ? size.r * size.z : std::max(0., sheet.outline.area_within(box));
  cut.bounds = cut.passes == 0 ? box : sheet.outline.bounds_within(inner);
  cut.thickness = sheet.thickness_at(centre);
  cut.is_on_border = std::any_of(sheet.regions.begin(), sheet.regions.end(),
                                 [&](const Polygon &region) { return region.passes_through(inner) > 0; });
  for (const auto &[place, room] : sheet.corners)
    if (const double gap = std::max(0., distance(place, centre) - norm(size) / 2);
        std::pair(gap, room) < std::pair(cut.corner_gap, cut.corner_room)) {
      cut.corner_gap = gap;
      cut.corner_room = room;
    }
  for (const Segment &side : sheet.fed_edge) {
    const Point inwards = 1e-9 * sheet.feature_size * perpendicular(unit(side.to - side.from));
    if (const std::optional<Segment> part = Segment{side.from + inwards, side.to + inwards}.within(box))
      cut.fed_length += part->length();
  }
  return cut;
}
} // namespace imbibe
