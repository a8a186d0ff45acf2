#include <imbibe/collective.h>
#include <imbibe/flow/assembly.h>
#include <imbibe/flow/curved_triangulation.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/fe/fe_values.h>

namespace imbibe
{
namespace
{
using CellMatrix = std::array<std::array<double, 6>, 6>;

struct CellBlocks
{
  std::array<CellMatrix, 2> mass{};
  std::array<CellMatrix, 2> gradient{};
  CellMatrix stiffness{};
};

CellBlocks integrate(const dealii::FEValues<2> &values, const std::function<double(Point)> &permeability)
{
  CellBlocks cell;
  for (const unsigned int q : values.quadrature_point_indices()) {
    const Point x{values.quadrature_point(q)[0], values.quadrature_point(q)[1]};
    const double weight = x.r * values.JxW(q);
    const double k = permeability(x);
    const std::array mass_weight{weight * k, weight / k};
    const std::array gradient_weight{weight * k, weight};
    std::array<double, 6> shape;
    std::array<std::array<double, 6>, 2> slope;
    for (unsigned int i = 0; i < 6; ++i) {
      shape[i] = values.shape_value(i, q);
      slope[0][i] = values.shape_grad(i, q)[0];
      slope[1][i] = values.shape_grad(i, q)[1];
    }
    for (unsigned int d = 0; d < 2; ++d)
      for (unsigned int i = 0; i < 6; ++i)
        for (unsigned int j = 0; j < 6; ++j) {
          cell.mass[d][i][j] += mass_weight[d] * shape[i] * shape[j];
          cell.gradient[d][i][j] += gradient_weight[d] * shape[i] * slope[d][j];
          cell.stiffness[i][j] += weight * k * slope[d][i] * slope[d][j];
        }
  }
  return cell;
}

void scatter(const CellBlocks &cell, const Mesh::Cell &nodes, const Layout &layout, MixedBlocks &blocks)
{
  for (int i = 0; i < 6; ++i)
    if (nodes[i] < layout.partition().n_owned)
      for (int j = 0; j < 6; ++j) {
        const int entry = layout.entry(nodes[i], nodes[j]);
        blocks.stiffness[entry] += cell.stiffness[i][j];
        for (int d = 0; d < 2; ++d) {
          blocks.mass[d][entry] += cell.mass[d][i][j];
          blocks.gradient[d][entry] += cell.gradient[d][i][j];
        }
      }
}
} // namespace

MixedBlocks::MixedBlocks(const Mesh &mesh, const Layout &layout,
                         const std::function<double(Point)> &permeability)
    : mass{Block(layout), Block(layout)}, gradient{Block(layout), Block(layout)}, stiffness(layout)
{
  static const dealii::FE_SimplexP<2> element(2);
  static const dealii::QWitherdenVincentSimplex<2> degree_five(3);

  const Partition &partition = layout.partition();
  std::vector<Point> nodes;
  nodes.reserve(partition.nodes.size());
  for (const int node : partition.nodes)
    nodes.push_back(mesh.nodes[node]);
  const CurvedTriangulation curved(nodes, partition.cells);

  dealii::FEValues<2> values(curved.mapping(), element, degree_five,
                             dealii::update_values | dealii::update_gradients |
                                 dealii::update_quadrature_points | dealii::update_JxW_values);
  together_or_fail(layout.communicator(), [&] {
    for (const auto &cell : curved.triangulation().active_cell_iterators()) {
      values.reinit(cell);
      scatter(integrate(values, permeability), partition.cells[cell->active_cell_index()], layout, *this);
    }
  });
}
} // namespace imbibe
