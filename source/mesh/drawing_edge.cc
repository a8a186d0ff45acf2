#include <imbibe/errors.h>
#include <imbibe/mesh/passes.h>

#include <algorithm>

namespace imbibe
{
namespace
{
using Side = Skeleton::Side;

/// The side on the surface that starts at or beyond a radius and ends short of it.
Side surface_side_under(const Skeleton &skeleton, double radius)
{
  for (int id = 0; id < 3 * skeleton.n_cells(); ++id) {
    const Side side{id / 3, id % 3};
    const Point start = skeleton.position(side, 0);
    const Point end = skeleton.position(side, 1);
    if (start.z == 0 && end.z == 0 && start.r >= radius && end.r < radius)
      return side;
  }
  throw StageFailure("the mesh has no side under the drawing area's edge");
}

/// Halves every side at the vertex where a boundary side starts, going round it.
void halve_fan(Skeleton &skeleton, Side boundary_side)
{
  skeleton.split(boundary_side, skeleton.middle(boundary_side));
  for (Side side = boundary_side; side.cell != Skeleton::none;) {
    const Side arriving{side.cell, (side.k + 2) % 3};
    side = skeleton.twin(arriving);
    const Side next = side.cell == Skeleton::none ? arriving : side;
    skeleton.split(next, skeleton.middle(next));
  }
}
} // namespace

void add_edge_vertex(Skeleton &skeleton, double drawing_radius)
{
  const Side side = surface_side_under(skeleton, drawing_radius);
  if (skeleton.position(side, 0).r != drawing_radius)
    skeleton.split(side, {{drawing_radius, 0}});
}

void refine_blocks_at_edge(Skeleton &skeleton, double drawing_radius, double size)
{
  // The margin keeps rounding from deciding when a side is a power of two times the size.
  for (Side side = surface_side_under(skeleton, drawing_radius);
       drawing_radius - skeleton.position(side, 1).r > 1.001 * size;
       side = surface_side_under(skeleton, drawing_radius))
    halve_fan(skeleton, side);
}

void move_to_quarter_points(Mesh &mesh)
{
  const int edge = mesh.drawing_area.back();
  for (const Mesh::Cell &cell : mesh.cells)
    for (int k = 0; k < 3; ++k)
      if (cell[k] == edge || cell[(k + 1) % 3] == edge) {
        const int far = cell[k] == edge ? cell[(k + 1) % 3] : cell[k];
        mesh.nodes[cell[3 + k]] = mesh.nodes[edge] + 0.25 * (mesh.nodes[far] - mesh.nodes[edge]);
      }
}
} // namespace imbibe
