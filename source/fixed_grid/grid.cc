#include <imbibe/fixed_grid/grid.h>

#include <deal.II/dofs/dof_tools.h>
#include <deal.II/grid/grid_generator.h>
#if DEAL_II_VERSION_GTE(9, 7, 0)
#include <deal.II/numerics/solution_transfer.h>
#else
#include <deal.II/distributed/solution_transfer.h>
#endif

namespace imbibe
{
namespace
{
#if DEAL_II_VERSION_GTE(9, 7, 0)
using dealii::SolutionTransfer;
#else
using dealii::parallel::distributed::SolutionTransfer;
#endif

/// At the centre of a box, from the values at its vertices in deal.II's order.
template <int dim>
Place mean_gradient(const dealii::Vector<double> &values, const dealii::Tensor<1, dim> &size)
{
  dealii::Tensor<1, dim> gradient;
  for (unsigned int v = 0; v < values.size(); ++v)
    for (unsigned int d = 0; d < dim; ++d)
      gradient[d] += ((v >> d & 1U) != 0 ? 2 : -2) * values[v] / (size[d] * values.size());
  return to_place(gradient);
}
} // namespace

template <int dim>
Grid<dim>::Grid(const Box &box, MPI_Comm communicator)
    : communicator_(communicator), triangulation_(communicator), element_(1), dofs_(triangulation_)
{
  dealii::Point<dim> low;
  dealii::Point<dim> high;
  std::vector<unsigned int> cells;
  for (unsigned int d = 0; d < dim; ++d) {
    const std::size_t axis = d + 1 == dim ? 2 : d;
    low[d] = box.low[axis];
    high[d] = box.high[axis];
    cells.push_back(box.cells[axis]);
  }
  dealii::GridGenerator::subdivided_hyper_rectangle(triangulation_, cells, low, high);
  set_up_dofs();
}

template <int dim>
void Grid<dim>::set_up_dofs()
{
  dofs_.distribute_dofs(element_);
  relevant_dofs_ = dealii::DoFTools::extract_locally_relevant_dofs(dofs_);
  hanging_nodes_.clear();
#if DEAL_II_VERSION_GTE(9, 6, 0)
  hanging_nodes_.reinit(dofs_.locally_owned_dofs(), relevant_dofs_);
#else
  hanging_nodes_.reinit(relevant_dofs_);
#endif
  dealii::DoFTools::make_hanging_node_constraints(dofs_, hanging_nodes_);
  hanging_nodes_.close();
  w.reinit(dofs_.locally_owned_dofs(), relevant_dofs_, communicator());
  rate.reinit(w);
  w.update_ghost_values();
  rate.update_ghost_values();
}

template <int dim>
std::vector<CellSample> Grid<dim>::samples() const
{
  std::vector<CellSample> samples;
  samples.reserve(triangulation_.n_locally_owned_active_cells());
  dealii::Vector<double> values(element_.n_dofs_per_cell());
  dealii::Vector<double> rates(element_.n_dofs_per_cell());
  for (const auto &cell : dofs_.active_cell_iterators())
    if (cell->is_locally_owned()) {
      cell->get_dof_values(w, values);
      cell->get_dof_values(rate, rates);
      const dealii::Tensor<1, dim> size = cell->vertex(cell->n_vertices() - 1) - cell->vertex(0);
      const auto [least, most] = std::minmax_element(values.begin(), values.end());
      samples.push_back({to_place(cell->vertex(0) + size / 2), to_place(size), *least, *most,
                         values.mean_value(), mean_gradient(values, size), mean_gradient(rates, size)});
    }
  return samples;
}

template <int dim>
bool Grid<dim>::refine(const std::vector<CellSample> &samples,
                       const std::function<bool(const CellSample &)> &is_chosen)
{
  int any = 0;
  auto sample = samples.begin();
  for (const auto &cell : dofs_.active_cell_iterators())
    if (cell->is_locally_owned() && is_chosen(*sample++)) {
      cell->set_refine_flag();
      any = 1;
    }
  if (dealii::Utilities::MPI::max(any, communicator()) == 0)
    return false;

  SolutionTransfer<dim, Vector> transfer(dofs_);
  triangulation_.prepare_coarsening_and_refinement();
  transfer.prepare_for_coarsening_and_refinement(w);
  triangulation_.execute_coarsening_and_refinement();
  set_up_dofs();
  w.zero_out_ghost_values();
  transfer.interpolate(w);
  w.update_ghost_values();
  return true;
}

template class Grid<2>;
template class Grid<3>;
} // namespace imbibe
