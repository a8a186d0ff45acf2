#pragma once

#include <imbibe/fixed_grid/grid.h>
#include <imbibe/linear/reduced_system.h>

namespace imbibe
{
/// The discrete obstacle problem on one grid, for the owned unknowns: stiffness w + pore_volume >= 0 and w >=
/// 0, and at each node one of the two holds with equality.
struct ObstacleSystem
{
  using Vector = dealii::LinearAlgebra::distributed::Vector<double>;

  enum class Node : char { wet, dry, drawing, hanging };

  dealii::TrilinosWrappers::SparseMatrix stiffness;
  Vector pore_volume; ///< The integral of the porosity times each shape function.
  Vector volume;      ///< The same without the porosity.
  std::vector<Node> nodes;
};

/// The nodes where the grid's w is 0 start dry. Integrals are over the whole region, mirror images included.
template <int dim>
void assemble(const Grid<dim> &grid, const ObstacleProblem &problem, ObstacleSystem &system);

/// The primal-dual active set method. Its linear systems are solved by CG with algebraic multigrid.
class ActiveSet
{
public:
  using Vector = ObstacleSystem::Vector;

  explicit ActiveSet(ObstacleSystem &system) : system_(system) {}

  /// Improves w until it solves the problem with this value on the drawing area. Hanging nodes are left 0.
  void solve(Vector &w, double drawing_value);

  /// The derivative of that solution by the drawing value.
  Vector sensitivity();

  /// The flux of a solution through the drawing area; for w, with its source, that is the absorbed liquid.
  double flux(const Vector &field, bool with_source) const;

  /// The liquid that the nodes on the drawing area hold at any time, however early.
  double wet_from_start() const;

  /// Counts each dry node by the share of its pores that the neighbours' flux has filled.
  double wetted_volume(const Vector &w) const;

  /// Of the last full solve.
  unsigned int iterations() const { return iterations_; }

private:
  Vector reaction(const Vector &field, bool with_source) const;
  void impose(Vector &field, double drawing_value) const;
  void decouple_known_nodes();
  void correct(Vector &field, bool with_source, double goal, double reduction);
  bool update_nodes(const Vector &w, double drawing_value);

  ObstacleSystem &system_;
  ReducedSystem reduced_;
  unsigned int iterations_ = 0;
};
} // namespace imbibe
