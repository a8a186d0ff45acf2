#pragma once

#include <imbibe/fixed_grid/mesh/leaf.h>
#include <imbibe/model/drawing_area.h>

namespace imbibe
{
/// A finite volume. Volumes and areas are those of its whole ring, or of it and its mirror images.
struct GridCell
{
  Place centre;
  Place size;    ///< Its y is 0 in an axisymmetric grid.
  double volume; ///< 0 if it is not solved.

  double top() const { return -centre[2] - size[2] / 2; } ///< A depth, like the next.
  double bottom() const { return size[2] / 2 - centre[2]; }
  double plan_area() const { return volume / size[2]; }
  bool is_at_surface() const { return top() < 1e-9 * size[2]; }
  Box box() const;
};

/// The faces that a boundary condition can act on. All others are sealed.
enum class FaceName { top, bottom };

/// The geometry: a half-space or a slab below z = 0, about an axis or in three dimensions.
struct Shape
{
  std::shared_ptr<const DrawingArea> inlet; ///< The lattice is centred on it, and scaled by it.
  bool is_3d = false;
  std::array<bool, 2> mirrored{}; ///< Whether only x >= 0, and only y >= 0, is solved.
  double depth = Range::unbounded;
  std::vector<double> interfaces = {}; ///< Depths that must lie between cells.
  double wall_depth = 0;               ///< Of a sealed wall along the inlet's edge.
  double down = 0;                     ///< Positive if links are to run downwards.
};

/// Places the tree in a shape. Depths are stretched a little, layer by layer, so that every interface and the
/// bottom lie on a plane of the lattice that large cells already have.
class Domain : public Shape
{
public:
  explicit Domain(Shape shape);

  double unit() const { return unit_; }
  Place place(const Place &on_lattice) const;

  GridCell cell_of(const Leaf &leaf) const;

  /// Of the side that two cells share across an axis; 0 at a wall.
  double area_between(const GridCell &low, const GridCell &high, int axis) const;

  /// The largest size on the lattice for which no cell about this one has a plane running through it. The
  /// bottom just cuts a cell short.
  double size_between_planes(const Leaf &leaf) const;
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
  double copies_at(double radius) const;

  double unit_;
  std::array<double, 2> origin_{};
  double extent_ = 0;
  std::array<double, 2> overhangs_{};
  std::vector<double> planes_{0}; ///< Depths on the lattice.
  std::vector<double> depths_{0};
  std::vector<double> alignments_{0};
};
} // namespace imbibe
