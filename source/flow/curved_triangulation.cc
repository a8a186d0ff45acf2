#include <imbibe/flow/curved_triangulation.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/hp/fe_collection.h>

namespace imbibe
{
namespace
{
void create_from_vertices(dealii::Triangulation<2> &triangulation, const std::vector<Point> &nodes,
                          const std::vector<Mesh::Cell> &cells)
{
  std::vector<unsigned int> vertex_of(nodes.size(), dealii::numbers::invalid_unsigned_int);
  std::vector<dealii::Point<2>> vertices;
  std::vector<dealii::CellData<2>> triangles(cells.size(), dealii::CellData<2>(3));
  for (std::size_t i = 0; i < cells.size(); ++i)
    for (int k = 0; k < 3; ++k) {
      const int node = cells[i][k];
      if (vertex_of[node] == dealii::numbers::invalid_unsigned_int) {
        vertex_of[node] = vertices.size();
        vertices.emplace_back(nodes[node].r, nodes[node].z);
      }
      triangles[i].vertices[k] = vertex_of[node];
    }
  triangulation.create_triangulation(vertices, triangles, dealii::SubCellData());
}
} // namespace

CurvedTriangulation::CurvedTriangulation(const std::vector<Point> &nodes,
                                         const std::vector<Mesh::Cell> &cells)
    : position_dofs_(triangulation_), dofs_of_node_(nodes.size())
{
  // Given a lone element, the handler would build a copy of it for every mesh.
  static const dealii::hp::FECollection<2> elements(dealii::FESystem<2>(dealii::FE_SimplexP<2>(2), 2));
  const dealii::FiniteElement<2> &element = elements[0];

  create_from_vertices(triangulation_, nodes, cells);
  position_dofs_.distribute_dofs(elements);
  positions_.reinit(position_dofs_.n_dofs());

  std::vector<dealii::types::global_dof_index> dofs(element.n_dofs_per_cell());
  for (const auto &cell : position_dofs_.active_cell_iterators()) {
    cell->get_dof_indices(dofs);
    for (unsigned int i = 0; i < dofs.size(); ++i) {
      const auto [component, k] = element.system_to_component_index(i);
      dofs_of_node_[cells[cell->active_cell_index()][k]][component] = dofs[i];
    }
  }
  mapping_ = std::make_unique<dealii::MappingFEField<2>>(position_dofs_, positions_);
  move_nodes(nodes);
}

void CurvedTriangulation::move_nodes(const std::vector<Point> &nodes)
{
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    positions_[dofs_of_node_[node][0]] = nodes[node].r;
    positions_[dofs_of_node_[node][1]] = nodes[node].z;
  }
}
} // namespace imbibe
