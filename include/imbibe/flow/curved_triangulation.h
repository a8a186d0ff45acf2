#pragma once

#include <imbibe/mesh/mesh.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/mapping_fe_field.h>
#include <deal.II/grid/tria.h>
#include <deal.II/lac/vector.h>

#include <memory>

namespace imbibe
{
/// Six-node triangles as a deal.II simplex triangulation with a quadratic mapping. Active cell i is cells[i],
/// and shape function k of FE_SimplexP(2) on it belongs to cells[i][k].
class CurvedTriangulation
{
public:
  CurvedTriangulation(const std::vector<Point> &nodes, const std::vector<Mesh::Cell> &cells);

  /// Keeps the cells, and gives their nodes new places.
  void move_nodes(const std::vector<Point> &nodes);

  const dealii::Triangulation<2> &triangulation() const { return triangulation_; }
  const dealii::Mapping<2> &mapping() const { return *mapping_; }

private:
  dealii::Triangulation<2> triangulation_;
  dealii::DoFHandler<2> position_dofs_;
  std::vector<std::array<unsigned int, 2>> dofs_of_node_;
  dealii::Vector<double> positions_;
  std::unique_ptr<dealii::Mapping<2>> mapping_;
};
} // namespace imbibe
