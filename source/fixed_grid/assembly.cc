#include <imbibe/collective.h>
#include <imbibe/fixed_grid/active_set.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/fe/mapping_cartesian.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/sparsity_tools.h>

namespace imbibe
{
namespace
{
using Node = ObstacleSystem::Node;

template <int dim>
void allocate(const Grid<dim> &grid, ObstacleSystem &system)
{
  const dealii::IndexSet &owned = grid.dofs().locally_owned_dofs();
  dealii::DynamicSparsityPattern pattern(grid.relevant_dofs());
  dealii::DoFTools::make_sparsity_pattern(grid.dofs(), pattern, grid.hanging_nodes(), false);
  dealii::SparsityTools::distribute_sparsity_pattern(pattern, owned, grid.communicator(),
                                                     grid.relevant_dofs());
  system.stiffness.reinit(owned, owned, pattern, grid.communicator());
  system.pore_volume.reinit(grid.w);
  system.volume.reinit(grid.w);
}

template <int dim>
std::vector<Node> classify_nodes(const Grid<dim> &grid, const DrawingArea &area)
{
  const dealii::IndexSet &owned = grid.dofs().locally_owned_dofs();
  std::vector<Node> nodes(owned.n_elements());
  for (const auto &cell : grid.dofs().active_cell_iterators())
    if (cell->is_locally_owned())
      for (const unsigned int v : cell->vertex_indices())
        if (const auto dof = cell->vertex_dof_index(v, 0); owned.is_element(dof)) {
          const Place x = to_place(cell->vertex(v));
          const bool in_surface = v >= cell->n_vertices() / 2 && cell->at_boundary(2 * dim - 1);
          nodes[owned.index_within_set(dof)] = grid.hanging_nodes().is_constrained(dof)  ? Node::hanging
                                               : in_surface && area.contains(x[0], x[1]) ? Node::drawing
                                               : grid.w[dof] > 0                         ? Node::wet
                                                                                         : Node::dry;
        }
  return nodes;
}

template <int dim>
void add_cells(const Grid<dim> &grid, const ObstacleProblem &problem, ObstacleSystem &system)
{
  const dealii::MappingCartesian<dim> mapping;
  dealii::FEValues<dim> values(mapping, grid.dofs().get_fe(), dealii::QGauss<dim>(2),
                               dealii::update_values | dealii::update_gradients |
                                   dealii::update_quadrature_points | dealii::update_JxW_values);
  const unsigned int n = values.dofs_per_cell;
  const double copies = (problem.mirrored[0] ? 2 : 1) * (problem.mirrored[1] ? 2 : 1);
  dealii::FullMatrix<double> stiffness(n, n);
  dealii::Vector<double> pore_volume(n);
  dealii::Vector<double> volume(n);
  std::vector<dealii::types::global_dof_index> dofs(n);

  for (const auto &cell : grid.dofs().active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    // Refining and measuring use the medium at the centre, and must not be the first to find a formula at
    // fault.
    const Point centre = meridional(to_place(cell->center()));
    problem.model.medium->permeability(centre);
    problem.model.medium->porosity(centre);

    values.reinit(cell);
    stiffness = 0;
    pore_volume = 0;
    volume = 0;
    for (const unsigned int q : values.quadrature_point_indices()) {
      const Point at = meridional(to_place(values.quadrature_point(q)));
      const double weight = values.JxW(q) * (dim == 2 ? 2 * pi * at.r : copies);
      const double k = problem.model.medium->permeability(at);
      const double porosity = problem.model.medium->porosity(at);
      for (unsigned int i = 0; i < n; ++i) {
        const dealii::Tensor<1, dim> flux = weight * k * values.shape_grad(i, q);
        for (unsigned int j = 0; j < n; ++j)
          stiffness(i, j) += flux * values.shape_grad(j, q);
        volume[i] += weight * values.shape_value(i, q);
        pore_volume[i] += weight * porosity * values.shape_value(i, q);
      }
    }
    cell->get_dof_indices(dofs);
    grid.hanging_nodes().distribute_local_to_global(stiffness, dofs, system.stiffness);
    grid.hanging_nodes().distribute_local_to_global(pore_volume, dofs, system.pore_volume);
    grid.hanging_nodes().distribute_local_to_global(volume, dofs, system.volume);
  }
}
} // namespace

template <int dim>
void assemble(const Grid<dim> &grid, const ObstacleProblem &problem, ObstacleSystem &system)
{
  allocate(grid, system);
  together_or_fail(grid.communicator(), [&] {
    system.nodes = classify_nodes(grid, *problem.area);
    add_cells(grid, problem, system);
  });
  system.stiffness.compress(dealii::VectorOperation::add);
  system.pore_volume.compress(dealii::VectorOperation::add);
  system.volume.compress(dealii::VectorOperation::add);
}

template void assemble(const Grid<2> &, const ObstacleProblem &, ObstacleSystem &);
template void assemble(const Grid<3> &, const ObstacleProblem &, ObstacleSystem &);
} // namespace imbibe
