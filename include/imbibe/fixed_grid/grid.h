#pragma once

#include <imbibe/fixed_grid/cell_samples.h>

#include <deal.II/base/mpi.h>
#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <functional>

namespace imbibe
{
template <typename Coordinates>
Place to_place(const Coordinates &x)
{
  constexpr bool flat = Coordinates::dimension == 2;
  return {x[0], flat ? 0 : x[1], x[Coordinates::dimension - 1]};
}

/// A quadtree or an octree on p4est, with Q1 fields on it. The last coordinate is z.
template <int dim>
class Grid
{
public:
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  Grid(const Box &box, MPI_Comm communicator);

  /// This rank's cells.
  std::vector<CellSample> samples() const;

  /// Splits the chosen cells, repartitions, and carries w over. Returns false if no rank chose any.
  bool refine(const std::vector<CellSample> &samples,
              const std::function<bool(const CellSample &)> &is_chosen);

  MPI_Comm communicator() const { return communicator_; }
  const dealii::DoFHandler<dim> &dofs() const { return dofs_; }
  const dealii::IndexSet &relevant_dofs() const { return relevant_dofs_; }
  const dealii::AffineConstraints<double> &hanging_nodes() const { return hanging_nodes_; }

  /// Both have their ghost values.
  Vector w;
  Vector rate; ///< dw/dt, which is p + 1.

private:
  void set_up_dofs();

  MPI_Comm communicator_; ///< The triangulation's accessor has no name that all versions of deal.II share.
  dealii::parallel::distributed::Triangulation<dim> triangulation_;
  dealii::FE_Q<dim> element_;
  dealii::DoFHandler<dim> dofs_;
  dealii::IndexSet relevant_dofs_;
  dealii::AffineConstraints<double> hanging_nodes_;
};
} // namespace imbibe
