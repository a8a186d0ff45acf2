#include <imbibe/mesh/quality.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// The Jacobian is a quadratic, and so is at least the smallest of its six Bernstein coefficients.
double jacobian_lower_bound(const Mesh &mesh, const Mesh::Cell &cell)
{
  std::array<Point, 6> x;
  for (int i = 0; i < 6; ++i)
    x[i] = mesh.nodes[cell[i]] - mesh.nodes[cell[0]];
  for (int k = 0; k < 3; ++k) // mid-side nodes to control points
    x[3 + k] = 2 * x[3 + k] - midpoint(x[k], x[(k + 1) % 3]);

  const std::array along_first{x[3] - x[0], x[1] - x[3], x[4] - x[5]};
  const std::array along_second{x[5] - x[0], x[4] - x[3], x[2] - x[5]};
  double bound = cross(along_first[0], along_second[0]);
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j <= i; ++j)
      bound = std::min(bound,
                       (cross(along_first[i], along_second[j]) + cross(along_first[j], along_second[i])) / 2);
  return 4 * bound;
}
} // namespace

bool has_positive_jacobians(const Mesh &mesh)
{
  return std::all_of(mesh.cells.begin(), mesh.cells.end(), [&](const Mesh::Cell &cell) {
    const Point origin = mesh.nodes[cell[0]];
    const double straight = cross(mesh.nodes[cell[1]] - origin, mesh.nodes[cell[2]] - origin);
    const bool at_edge = std::find(cell.begin(), cell.end(), mesh.drawing_area.back()) != cell.end();
    const double rounding = at_edge ? 1e-3 * straight : 0;
    return straight > 0 && jacobian_lower_bound(mesh, cell) > -rounding;
  });
}

void straighten_tangled_cells(Mesh &mesh)
{
  for (const Mesh::Cell &cell : mesh.cells)
    if (jacobian_lower_bound(mesh, cell) <= 0)
      for (int k = 0; k < 3; ++k)
        mesh.nodes[cell[3 + k]] = midpoint(mesh.nodes[cell[k]], mesh.nodes[cell[(k + 1) % 3]]);
}
} // namespace imbibe
