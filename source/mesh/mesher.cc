#include <imbibe/errors.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/mesh/passes.h>
#include <imbibe/mesh/quality.h>

#include <algorithm>
#include <map>

namespace imbibe
{
namespace
{
using Side = Skeleton::Side;

struct PlacedCell
{
  Point centre;
  int index;
};

/// Recursive bisection across the longer side, the outer or upper half first.
void sort_into_patches(std::vector<PlacedCell>::iterator first, std::vector<PlacedCell>::iterator last)
{
  constexpr int patch = 32;
  if (last - first <= patch)
    return;
  Point low = first->centre;
  Point high = low;
  std::for_each(first, last, [&](const PlacedCell &cell) {
    low = {std::min(low.r, cell.centre.r), std::min(low.z, cell.centre.z)};
    high = {std::max(high.r, cell.centre.r), std::max(high.z, cell.centre.z)};
  });
  const auto across = high.r - low.r > high.z - low.z ? &Point::r : &Point::z;
  const auto middle = first + (last - first) / 2;
  std::nth_element(first, middle, last, [&](const PlacedCell &a, const PlacedCell &b) {
    return a.centre.*across > b.centre.*across;
  });
  sort_into_patches(first, middle);
  sort_into_patches(middle, last);
}

std::vector<PlacedCell> cells_in_order(const Skeleton &skeleton)
{
  std::vector<PlacedCell> cells;
  cells.reserve(skeleton.cells().size());
  for (int cell = 0; cell < skeleton.n_cells(); ++cell) {
    const Side side{cell, 0};
    cells.push_back(
        {(1. / 3) * (skeleton.position(side, 0) + skeleton.position(side, 1) + skeleton.position(side, 2)),
         cell});
  }
  // The order of making is as good for a small mesh, and stays the same while its nodes move.
  constexpr std::size_t most_unsorted = 8000;
  if (cells.size() > most_unsorted)
    sort_into_patches(cells.begin(), cells.end());
  return cells;
}

/// A boundary side, travelled clockwise.
struct Link
{
  int middle;
  int end;
  double middle_site;
  double end_site;
};

/// Walks round the boundary from the contact line, which is node 0.
void list_boundary(Mesh &mesh, const std::map<int, Link> &links, double drawing_radius)
{
  int node = 0;
  const auto walk = [&](std::vector<int> &part, const auto &has_arrived) {
    part = {node};
    while (!has_arrived(mesh.nodes[node])) {
      if (part.size() > 2 * links.size())
        throw StageFailure("the mesh's boundary does not close");
      const Link &link = links.at(node);
      part.insert(part.end(), {link.middle, link.end});
      node = link.end;
    }
  };
  walk(mesh.front, [](Point x) { return x.r == 0; });
  walk(mesh.axis, [](Point x) { return x.z == 0; });
  walk(mesh.drawing_area, [&](Point x) { return x.r == drawing_radius; });
  walk(mesh.dry_top, [&](Point x) { return x.r == mesh.nodes[0].r; });

  mesh.front_sites = {0};
  for (std::size_t i = 0; i + 1 < mesh.front.size(); i += 2) {
    const Link &link = links.at(mesh.front[i]);
    mesh.front_sites.insert(mesh.front_sites.end(), {link.middle_site, link.end_site});
  }
}

Mesh add_mid_side_nodes(const Skeleton &skeleton, double drawing_radius)
{
  Mesh mesh;
  const auto add_node = [&](Point position) {
    mesh.nodes.push_back(position);
    return static_cast<int>(mesh.nodes.size()) - 1;
  };
  std::vector<int> vertex_node(skeleton.vertices().size(), Skeleton::none);
  std::vector<int> new_number(skeleton.cells().size(), Skeleton::none);
  std::map<int, Link> links;

  vertex_node[0] = add_node(skeleton.vertices()[0].position);
  mesh.cells.reserve(skeleton.cells().size());
  for (const PlacedCell &placed : cells_in_order(skeleton)) {
    const int old = placed.index;
    Mesh::Cell cell;
    for (int k = 0; k < 3; ++k) {
      int &node = vertex_node[skeleton.vertex({old, k}, 0)];
      cell[k] = node = node == Skeleton::none ? add_node(skeleton.position({old, k}, 0)) : node;
    }
    for (int k = 0; k < 3; ++k) {
      const Side twin = skeleton.twin({old, k});
      if (twin.cell != Skeleton::none && new_number[twin.cell] != Skeleton::none) {
        cell[3 + k] = mesh.cells[new_number[twin.cell]][3 + twin.k];
        continue;
      }
      const Skeleton::Vertex middle = skeleton.middle({old, k});
      cell[3 + k] = add_node(middle.position);
      if (twin.cell == Skeleton::none)
        links[cell[(k + 1) % 3]] = {cell[3 + k], cell[k], middle.site,
                                    skeleton.vertices()[skeleton.vertex({old, k}, 0)].site};
    }
    new_number[old] = static_cast<int>(mesh.cells.size());
    mesh.cells.push_back(cell);
  }
  list_boundary(mesh, links, drawing_radius);
  return mesh;
}
} // namespace

Front with_markers_for(const Front &front, double drawing_radius, const MeshControls &controls)
{
  return redistributed(front, marker_spacing(front, drawing_radius, controls));
}

Mesh make_mesh(const Front &front, double drawing_radius, const MeshControls &controls)
{
  const CellSizes sizes(front, drawing_radius, controls);
  Skeleton skeleton = fill_strips(front, make_spines(front, drawing_radius, sizes, controls));
  add_edge_vertex(skeleton, drawing_radius);
  if (controls.polish)
    polish(skeleton, sizes);
  fit_interfaces(skeleton, front, controls.interfaces);
  refine_blocks_at_edge(skeleton, drawing_radius, sizes.at_edge());

  Mesh mesh = add_mid_side_nodes(skeleton, drawing_radius);
  if (!controls.interfaces.empty())
    straighten_tangled_cells(mesh);
  if (controls.quarter_points)
    move_to_quarter_points(mesh);
  if (!has_positive_jacobians(mesh))
    throw StageFailure("the front bends so sharply that the mesh tangles");
  return mesh;
}
} // namespace imbibe
