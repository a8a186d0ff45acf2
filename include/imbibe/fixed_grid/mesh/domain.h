#pragma once

#include <imbibe/fixed_grid/mesh/leaf.h>
#include <imbibe/fixed_grid/mesh/sheet_cuts.h>
#include <imbibe/model/drawing_area.h>
#include <imbibe/model/outline.h>

#include <optional>

namespace imbibe
{
/// A finite volume. Volumes and areas are those of its whole ring, or of it and its mirror images.
struct GridCell
{
  Place centre;
  Place size; ///< In two dimensions its y is 0, or a sheet's thickness. A side of the sample does not shorten
              ///< it.
  double volume; ///< Of what lies in the sample; 0 if it is not solved.

  double top() const { return -centre[2] - size[2] / 2; } ///< A depth, like the next.
  double bottom() const { return size[2] / 2 - centre[2]; }
  double plan_area() const { return volume / size[2]; }
  /// How far above or below a depth its nearest point lies.
  double gap_to(double depth) const { return std::max({0., top() - depth, depth - bottom()}); }
  bool is_at_surface() const { return top() < 1e-9 * size[2]; }
  /// Of a sheet's: whether the outline leaves all of it.
  bool is_whole() const { return volume > (1 - 1e-9) * size[0] * size[1] * size[2]; }

  Box box() const;
  Bounds section() const; ///< In x and z.
};

/// The faces that a boundary condition can act on. All others are sealed. A sheet's two flat ones are its
/// sides.
enum class FaceName { top, bottom, sides };

/// The coordinates on which the flow depends.
enum class Geometry {
  column,       ///< z.
  plane,        ///< x and z.
  axisymmetric, ///< r and z.
  solid,        ///< All three.
  sheet         ///< Those of its plane, which the grid calls x and z; see SheetAxes.
};

/// A body below z = 0.
struct Shape
{
  std::shared_ptr<const DrawingArea> inlet; ///< The lattice is centred on it, and scaled by it.
  Geometry geometry = Geometry::axisymmetric;
  std::array<bool, 2> mirrored{}; ///< Whether only x >= 0, and only y >= 0, is solved.
  double depth = Range::unbounded;
  std::vector<double> interfaces = {}; ///< Depths that must lie between cells.
  double wall_depth = 0;               ///< Of a sealed wall along the inlet's edge.
  double down = 0;                     ///< Positive if links are to run downwards.
  Outline outline = {};
  double inlet_depth = 0;
  bool is_covered = false; ///< Whether the inlet is the whole top.
  bool is_turned = false;  ///< Whether its x is the case's y, and the reverse.

  /// In three dimensions, a cell's size along y over that along x. With the root of the cross anisotropy the
  /// cells are cubes to the flow.
  double aspect = 1;

  std::shared_ptr<const Sheet> sheet = nullptr;

  bool is_sheet() const { return geometry == Geometry::sheet; }
  bool has_fed_edge() const { return is_sheet() && sheet->has_fed_edge(); }

  /// Whether the inlet lies within the body, so that gravity's flow passes through it and not in.
  bool has_inlet_within() const { return inlet_depth > 0 || (is_sheet() && !has_fed_edge()); }

  /// A place's x and y as the drawing area has them, and its distance from that area's plane.
  Place from_inlet(const Place &place) const
  {
    if (!is_sheet())
      return {place[0], place[1], std::abs(place[2] + inlet_depth)};
    const Point plan = sheet->axes.in_plan({place[0], place[2]});
    return {plan.r, plan.z, 0};
  }

  /// Its x on the grid. A sheet's is the line y = 0.
  double axis() const { return is_sheet() ? sheet->axes.on_grid({}).r : 0; }

  /// The most by which a distance in the drawing area's plane exceeds that on the grid.
  double plan_stretch() const { return is_sheet() ? std::max(1., sheet->axes.stretch) : 1; }

  bool is_3d() const { return geometry == Geometry::solid; }
  bool is_axisymmetric() const { return geometry == Geometry::axisymmetric; }
  bool is_column() const { return geometry == Geometry::column; }
  /// Whether the liquid in the surface has a length and a width to report.
  bool has_plan() const { return (is_3d() || is_sheet() || geometry == Geometry::plane) && inlet_depth == 0; }
  int dimensions() const { return is_3d() ? 3 : is_column() ? 1 : 2; }
};

/// Places the tree in a shape. Depths are stretched a little, layer by layer, so that every interface and the
/// bottom lie on a plane of the lattice that large cells already have.
class Domain : public Shape
{
public:
  explicit Domain(Shape shape);

  /// A length in the substrate over that on the lattice, along x or y.
  double unit(int axis = 0) const { return axis == 1 ? aspect * unit_ : unit_; }
  Place place(const Place &on_lattice) const;

  GridCell cell_of(const Leaf &leaf) const;

  /// Of the side that two cells share across an axis; 0 at a wall.
  double area_between(const GridCell &low, const GridCell &high, int axis) const;

  /// Of the part of a cell that lies in the sample.
  double width_within(const GridCell &cell, int axis) const;

  /// A cell's share of a face, and how far from that its liquid lies.
  struct Facet
  {
    double area;
    double distance;
  };
  Facet facet_of(const GridCell &cell, FaceName face) const;

  /// The largest size on the lattice for which no cell about this one has a plane running through it. The
  /// bottom just cuts a cell short.
  double size_between_planes(const Leaf &leaf) const;
  /// Of a sheet.
  const SheetCuts::Cut &cut_of(const Leaf &leaf) const;

  /// The nearest place in the sample.
  Place nearest_within(const Place &place) const;

  double deepest_plane() const { return depths_.back(); }

  /// From the origin to the inlet's furthest side, but for the overhang.
  double extent() const { return extent_; }

  /// How much further a wide inlet reaches along x or y, on the lattice. An octree has only so many levels,
  /// so more trees stand there.
  double overhang(int axis) const { return overhangs_[axis]; }

  /// The half-width of the least box that holds a leaf, on the lattice and but for the overhang.
  double reach_of(const Leaf &leaf) const;

  bool is_within_wall(const Place &place) const;

  /// The wall runs between columns of cells of this width, each of which is inside or outside as a whole.
  double wall_width = 0;

private:
  double depth_at(double lattice_depth) const;
  double copies() const { return (mirrored[0] ? 2 : 1) * (mirrored[1] ? 2 : 1); }
  GridCell uncut_cell_of(const Leaf &leaf) const;
  double plan_area_of(const GridCell &cell) const;
  double side_length_in(const GridCell &cell) const;

  double unit_;
  std::array<double, 2> origin_{};
  double extent_ = 0;
  std::array<double, 2> overhangs_{};
  std::vector<double> planes_{0}; ///< Depths on the lattice.
  std::vector<double> depths_{0};
  std::vector<double> alignments_{0};
  std::optional<SheetCuts> cuts_;
};
} // namespace imbibe
