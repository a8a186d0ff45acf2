#pragma once

#include <imbibe/fixed_grid/mesh/window.h>

namespace imbibe
{
/// Places the tree in the substrate. A disc's radius is 1 on the lattice. Depths are stretched a little,
/// layer by layer, so that every interface and the bottom lie on a plane of the lattice that large cells
/// already have.
class Lattice
{
public:
  explicit Lattice(const GridProblem &problem);

  double unit() const { return unit_; }
  Place place(const Place &on_lattice) const;

  /// The largest size on the lattice for which no cell about this one has a plane running through it.
  double size_between_planes(const Leaf &leaf) const;

  /// From the origin to the drawing area's furthest side, but for the overhang.
  double extent() const { return extent_; }

  /// How much further a wide area reaches along x or y, on the lattice. An octree has only so many levels, so
  /// more trees stand there.
  double overhang(int axis) const { return overhangs_[axis]; }

  Window window;

private:
  double depth_at(double lattice_depth) const;

  double unit_;
  std::array<double, 2> origin_{};
  double extent_ = 0;
  std::array<double, 2> overhangs_{};
  std::vector<double> planes_{0}; ///< Depths on the lattice.
  std::vector<double> depths_{0};
  std::vector<double> alignments_{0};
};
} // namespace imbibe
