#pragma once

#include <imbibe/fixed_grid/mesh/tree.h>

namespace imbibe
{
/// A finite volume. Volumes and areas are those of its whole ring, or of it and its mirror images.
struct GridCell
{
  Place centre;
  Place size;    ///< Its y is 0 in an axisymmetric grid.
  double volume; ///< 0 below the bottom, and outside the window.
  double pores;
  double permeability;
  int layer;

  bool is_at_surface() const { return centre[2] + size[2] / 2 > -1e-9 * size[2]; }
  double bottom() const { return size[2] / 2 - centre[2]; }
};

/// The path between two cells. A vertical one runs with gravity, and any other towards higher coordinates.
struct Link
{
  int from;
  int to;
  int axis;
  double area;
  double conductance; ///< The flow for a unit drop in the potential.
  double fall;        ///< The flow that gravity drives at full permeability.
  int forward;        ///< The places of its two entries in the matrix; -1 in the row of a ghost.
  int backward;
};

/// One rank's cells and links as plain values, with the pattern of the matrix that they make.
struct Cells
{
  /// Collective.
  Cells(Leaves share, Lattice placing, const GridProblem &problem);

  int n_owned() const { return halo.n_owned(); }
  MPI_Comm communicator() const { return halo.communicator(); }

  Lattice lattice;
  Halo halo;
  std::vector<Leaf> leaves;
  std::vector<GridCell> held;
  std::vector<Link> links;
  std::vector<int> surface;  ///< The own cells that touch it.
  std::vector<int> on_table; ///< Those that touch a water table.
  std::vector<int> downhill; ///< The own cells in the order in which gravity passes through them.
  SparseRows pattern;
};

GridCell cell_of(const Leaf &leaf, const Lattice &lattice, const GridProblem &problem);

/// Between the centre of a cell and its side across an axis, per area.
inline double half_resistance(const GridCell &cell, int axis)
{
  return cell.size[axis] / (2 * cell.permeability);
}
} // namespace imbibe
