#pragma once

#include <imbibe/point.h>

#include <array>
#include <functional>
#include <vector>

namespace imbibe
{
/// Curved six-node triangles as plain arrays. Nodes and cells are numbered patch by patch, so a range of
/// nodes is a compact part of the region.
struct Mesh
{
  /// Three vertices anticlockwise, then the nodes on sides 0-1, 1-2 and 2-0: deal.II's order, and VTK's.
  using Cell = std::array<int, 6>;

  std::vector<Point> nodes;
  std::vector<Cell> cells;

  /// The nodes along each part of the boundary in order of travel: vertex, mid-side node, vertex, ...
  std::vector<int> front;        ///< From the contact line to the tip.
  std::vector<int> axis;         ///< From the tip to the surface.
  std::vector<int> drawing_area; ///< From the axis to the edge.
  std::vector<int> dry_top;      ///< From the edge to the contact line.

  /// The parameter on the Front of each node in `front`.
  std::vector<double> front_sites;
};

/// A Gauss point on a part of the boundary.
struct BoundaryPoint
{
  std::size_t first = 0;         ///< Where the three nodes of its side begin in that part's list.
  std::array<double, 3> shape{}; ///< Their shape functions.
  Point position;
  Point tangent;
  double weight = 0; ///< r ds
};

std::vector<BoundaryPoint> boundary_quadrature(const Mesh &mesh, const std::vector<int> &part);

/// A Gauss point in a cell.
struct CellPoint
{
  const Mesh::Cell &cell;
  std::array<double, 6> shape;
  Point position;
};

/// The integral of f r dr dz over the mesh, by a rule of high order.
double integrate_over(const Mesh &mesh, const std::function<double(const CellPoint &)> &f);
} // namespace imbibe
