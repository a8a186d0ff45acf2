#include <imbibe/fixed_grid/mesh/domain.h>

namespace imbibe
{
namespace
{
/// Cells much taller than wide would lose the scheme's monotony where their sizes change.
constexpr double largest_stretch = 1.2;

constexpr double widest_in_one_tree = 128;

std::vector<double> special_depths(const Shape &shape)
{
  std::vector<double> depths = shape.interfaces;
  if (std::isfinite(shape.depth))
    depths.push_back(shape.depth);
  for (const double own : {shape.wall_depth, shape.inlet_depth})
    if (own > 0 && std::none_of(depths.begin(), depths.end(),
                                [&](double depth) { return std::abs(depth / own - 1) < 1e-6; }))
      depths.insert(std::lower_bound(depths.begin(), depths.end(), own), own);
  return depths;
}
/// A share of a cell that only rounding has left in the sample.
constexpr double sliver = 1e-9;

Bounds plan_of(const GridCell &cell)
{
  const Box box = cell.box();
  return {box.low[0], box.high[0], box.low[1], box.high[1]};
}
} // namespace

Box GridCell::box() const
{
  Box box{};
  for (int axis = 0; axis < 3; ++axis) {
    box.low[axis] = centre[axis] - size[axis] / 2;
    box.high[axis] = centre[axis] + size[axis] / 2;
  }
  return box;
}

Bounds GridCell::section() const
{
  const Box own = box();
  return {own.low[0], own.high[0], own.low[2], own.high[2]};
}

Domain::Domain(Shape shape) : Shape(std::move(shape)), unit_(inlet->feature_size())
{
  if (is_sheet())
    cuts_.emplace(sheet);
  const Bounds area = inlet->bounds();
  if (is_3d())
    origin_ = {mirrored[0] ? 0 : (area.x_min + area.x_max) / 2,
               mirrored[1] ? 0 : (area.y_min + area.y_max) / 2};
  for (const int axis : {0, 1}) {
    const double half = ((axis == 0 ? area.x_max : area.y_max) - origin_[axis]) / (axis == 0 ? 1 : aspect);
    overhangs_[axis] = is_3d() ? std::max(0., half / unit_ - widest_in_one_tree) : 0;
    extent_ = std::max(extent_, half - unit_ * overhangs_[axis]);
  }

  for (const double next : special_depths(*this)) {
    const double thickness = (next - depths_.back()) / unit_;
    double alignment = std::exp2(std::ceil(std::log2(planes_.back() + thickness)) + 1);
    double plane = 0;
    do {
      alignment /= 2;
      plane = alignment * std::round((planes_.back() + thickness) / alignment);
    } while (plane - planes_.back() > largest_stretch * thickness ||
             plane - planes_.back() < thickness / largest_stretch);
    planes_.push_back(plane);
    depths_.push_back(next);
    alignments_.push_back(alignment);
  }
}

double Domain::depth_at(double lattice_depth) const
{
  const std::size_t i =
      std::upper_bound(planes_.begin() + 1, planes_.end(), lattice_depth) - planes_.begin() - 1;
  const double slope =
      i + 1 == planes_.size() ? unit_ : (depths_[i + 1] - depths_[i]) / (planes_[i + 1] - planes_[i]);
  return depths_[i] + slope * (lattice_depth - planes_[i]);
}

Place Domain::place(const Place &on_lattice) const
{
  return {origin_[0] + unit_ * on_lattice[0], origin_[1] + unit(1) * on_lattice[1],
          -depth_at(-on_lattice[2])};
}

double Domain::width_within(const GridCell &cell, int axis) const
{
  if (axis == 2 || is_sheet() || !outline.is_finite())
    return cell.size[axis];
  const double half = outline.half(axis);
  return std::clamp(std::min(half, cell.centre[axis] + cell.size[axis] / 2) -
                        std::max(-half, cell.centre[axis] - cell.size[axis] / 2),
                    0., cell.size[axis]);
}

double Domain::plan_area_of(const GridCell &cell) const
{
  if (is_column())
    return pi * square(inlet->radius());
  if (is_3d()) {
    const double whole = cell.size[0] * cell.size[1];
    const double within = outline.is_finite() ? outline.area_within(plan_of(cell)) : whole;
    return within > sliver * whole ? copies() * within : 0;
  }
  const double width = width_within(cell, 0);
  if (width < sliver * cell.size[0])
    return 0;
  return width * (is_axisymmetric() ? 2 * pi * (cell.centre[0] - (cell.size[0] - width) / 2)
                                    : copies() * 2 * outline.half(1));
}

double Domain::side_length_in(const GridCell &cell) const
{
  if (is_3d())
    return copies() * outline.side_within(plan_of(cell));
  return cell.centre[0] + (0.5 + sliver) * cell.size[0] >= outline.half(0) ? 2 * pi * outline.half(0) : 0;
}

Domain::Facet Domain::facet_of(const GridCell &cell, FaceName face) const
{
  if (face != FaceName::sides)
    return {cell.plan_area(), cell.size[2] / 2};
  if (is_sheet())
    return {cell.volume / cell.size[1], cell.size[1] / 2};
  constexpr double least_distance = 0.05; // of the cell
  Place middle = cell.centre;
  for (const int axis : {0, 1})
    middle[axis] -= std::copysign((cell.size[axis] - width_within(cell, axis)) / 2, middle[axis]);
  return {side_length_in(cell) * cell.size[2],
          std::max(outline.clearance(middle[0], middle[1]), least_distance * cell.size[0])};
}

GridCell Domain::uncut_cell_of(const Leaf &leaf) const
{
  const Place &corner = leaf.corner;
  Place low = place(corner);
  const Place high =
      place({corner[0] + leaf.size, is_3d() ? corner[1] + leaf.size : 0, corner[2] + leaf.size});
  const bool is_below_bottom = high[2] <= -depth;
  low[2] = is_below_bottom ? low[2] : std::max(low[2], -depth);

  GridCell cell{};
  for (int axis = 0; axis < 3; ++axis) {
    cell.centre[axis] = (low[axis] + high[axis]) / 2;
    cell.size[axis] = high[axis] - low[axis];
  }
  cell.centre[0] = is_column() ? 0 : cell.centre[0];
  return cell;
}

const SheetCuts::Cut &Domain::cut_of(const Leaf &leaf) const
{
  return cuts_.value().of(key_of(leaf), [&] { return uncut_cell_of(leaf).section(); });
}

GridCell Domain::cell_of(const Leaf &leaf) const
{
  GridCell cell = uncut_cell_of(leaf);
  if (is_sheet()) {
    const SheetCuts::Cut &cut = cut_of(leaf);
    cell.size[1] = cut.thickness;
    cell.volume = cut.area * cut.thickness;
  } else if (cell.centre[2] > -depth)
    cell.volume = plan_area_of(cell) * cell.size[2];
  return cell;
}

Place Domain::nearest_within(const Place &place) const
{
  if (is_sheet()) {
    const Point at{place[0], place[2]};
    const Point inside = sheet->outline.contains(at) ? at : sheet->outline.nearest_on_side(at);
    return {inside.r, 0, inside.z};
  }
  const auto [x, y] = outline.nearest_within(place[0], place[1]);
  return {x, y, place[2]};
}

double Domain::area_between(const GridCell &low, const GridCell &high, int axis) const
{
  if (axis != 2 && -std::min(low.centre[2], high.centre[2]) < wall_depth &&
      is_within_wall(low.centre) != is_within_wall(high.centre))
    return 0;
  const GridCell &small = low.size[0] < 0.75 * high.size[0] ? low : high;
  if (is_sheet()) {
    const int along = 2 - axis;
    const double half = small.size[along] / 2;
    return std::min(low.size[1], high.size[1]) *
           (low.is_whole() && high.is_whole()
                ? 2 * half
                : cuts_.value().opening(axis / 2, low.centre[axis] + low.size[axis] / 2,
                                        small.centre[along] - half, small.centre[along] + half));
  }
  if (axis == 2)
    return small.plan_area();
  const double at = low.centre[axis] + low.size[axis] / 2;
  if (!is_3d())
    return small.size[2] * (is_axisymmetric() ? 2 * pi * at : copies() * 2 * outline.half(1));
  const double middle = small.centre[1 - axis];
  const double half = small.size[1 - axis] / 2;
  return small.size[2] * copies() *
         (outline.is_finite() ? outline.chord(axis, at, middle - half, middle + half) : 2 * half);
}

bool Domain::is_within_wall(const Place &place) const
{
  const auto centre = [&](int axis) {
    const double width = wall_width * (axis == 0 ? 1 : aspect);
    return origin_[axis] + width * (std::floor((place[axis] - origin_[axis]) / width) + 0.5);
  };
  return is_3d() ? inlet->contains(centre(0), centre(1)) : inlet->contains(place[0], 0);
}

double Domain::reach_of(const Leaf &leaf) const
{
  double reach = -leaf.corner[2];
  for (int axis = 0; axis < (is_3d() ? 2 : 1); ++axis)
    reach = std::max(reach, std::max(-leaf.corner[axis], leaf.corner[axis] + leaf.size) - overhangs_[axis]);
  return reach;
}

double Domain::size_between_planes(const Leaf &leaf) const
{
  const double parent = 2 * leaf.size;
  const double bottom = -parent * std::floor(leaf.corner[2] / parent);
  double size = Range::unbounded;
  for (std::size_t i = 1; i < planes_.size(); ++i)
    if (bottom - parent < planes_[i] && planes_[i] < bottom && depths_[i] < depth) {
      const bool cuts_leaf = -leaf.corner[2] - leaf.size < planes_[i] && planes_[i] < -leaf.corner[2];
      size = std::min(size, cuts_leaf ? alignments_[i] : leaf.size);
    }
  return size;
}
} // namespace imbibe
