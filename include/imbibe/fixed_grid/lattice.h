#pragma once

#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
/// A cell of the tree: a square or a cube on the lattice, whose size is a power of two.
struct Leaf
{
  Place corner; ///< The lowest in every coordinate.
  double size;
};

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

  /// From the origin to the drawing area's furthest side.
  double extent() const { return extent_; }

private:
  double depth_at(double lattice_depth) const;

  double unit_;
  std::array<double, 2> origin_{};
  double extent_;
  std::vector<double> planes_{0}; ///< Depths on the lattice.
  std::vector<double> depths_{0};
  std::vector<double> alignments_{0};
};
} // namespace imbibe
