#pragma once

#include <imbibe/fixed_grid/mesh/tree.h>
#include <imbibe/fixed_grid/mesh/window.h>

namespace imbibe
{
/// The path between two cells. A vertical one runs with gravity, and any other towards higher coordinates.
struct Link
{
  int from;
  int to;
  int axis;
  double area;
  int forward; ///< The places of its two entries in the matrix; -1 in the row of a ghost.
  int backward;
};

/// One rank's cells and links as plain values, with the pattern of the matrix that they make.
struct Cells
{
  /// The leaves fill a box of this reach on the lattice. The domain must outlive them.
  Cells(Leaves share, const Domain &placing, std::shared_ptr<const Window> solved, double box_reach);

  int n_owned() const { return halo.n_owned(); }
  int n_held() const { return halo.n_held(); }
  MPI_Comm communicator() const { return halo.communicator(); }

  /// In p4est's order each cell comes after those below it.
  bool falls_backwards() const { return domain.down > 0; }

  /// Whether the links along an axis lead to lower coordinates.
  bool runs_down(int axis) const { return axis == 2 && falls_backwards(); }

  /// The own cells that touch a face. The bottom of a half-space is that of the box.
  const std::vector<int> &on(FaceName face) const { return faces[static_cast<int>(face)]; }

  /// Of the cells held, from those of the own ones. Collective.
  std::vector<double> with_ghosts(std::vector<double> values) const;

  const Domain &domain;
  std::shared_ptr<const Window> window;
  double reach;
  Halo halo;
  std::vector<Leaf> leaves;
  std::vector<GridCell> held;
  std::vector<Link> links;
  std::array<std::vector<int>, 3> faces;
  std::vector<int> at_inlet_depth; ///< The own cells that touch the inlet's plane.
  SparseRows pattern;
};
} // namespace imbibe
