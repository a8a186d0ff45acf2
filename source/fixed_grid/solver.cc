#include <imbibe/collective.h>
#include <imbibe/fixed_grid/active_set.h>
#include <imbibe/fixed_grid/solver.h>
#include <imbibe/interrupted.h>

namespace imbibe
{
namespace
{
template <int dim>
class Solver
{
public:
  Solver(const ObstacleProblem &problem, double end_time, double most_absorbed, PhaseTimes &times)
      : problem_(problem), end_time_(end_time), most_absorbed_(most_absorbed), times_(times)
  {
    result_.time = std::min(end_time, time_to_absorb(problem, most_absorbed));
  }

  /// Solves and refines in turn. Returns nothing if the front reaches a wall of the box.
  std::optional<GridResult> solve_in(Grid<dim> &grid, const Box &box)
  {
    while (grid.refine(grid.samples(), [&](const CellSample &cell) { return may_hide_area(cell, problem_); }))
      Interrupter::heed();
    for (int level = 0; level < 60; ++level) {
      ObstacleSystem system;
      times_.lap(Phase::meshing);
      Interrupter::heed();
      assemble(grid, problem_, system);
      Interrupter::heed();
      times_.lap(Phase::assembly);
      ActiveSet active_set(system);
      const bool is_timed = solve_on(grid, active_set);
      times_.lap(Phase::solving);

      Interrupter::heed();
      const std::vector<CellSample> cells = grid.samples();
      if (touches_wall(cells, problem_, box, grid.communicator()))
        return std::nullopt;
      const double depth = wet_depth(cells, grid.communicator());
      if (is_timed && is_fine_enough(cells, problem_, depth, grid.communicator()))
        return finish(grid, active_set);
      grid.refine(cells, [&](const CellSample &cell) { return is_too_coarse(cell, problem_, depth); });
    }
    throw RunFailure("the grid's refinement does not settle");
  }

private:
  using Vector = ObstacleSystem::Vector;

  /// Newton's method finds the time of a given volume, which grows nearly as a power of time. Returns false
  /// if the grid is too coarse for so small a volume: the nodes on the drawing area are wet from the start.
  bool solve_on(Grid<dim> &grid, ActiveSet &active_set)
  {
    Vector &w = grid.w;
    w.zero_out_ghost_values();
    const double least_volume = 4 * active_set.wet_from_start();
    for (int step = 0;; ++step) {
      active_set.solve(w, problem_.head() * result_.time);
      result_.absorbed = active_set.flux(w, true);
      const double ratio =
          std::max(most_absorbed_, std::min(least_volume, result_.absorbed)) / result_.absorbed;
      if (std::abs(ratio - 1) < 1e-9 || (ratio > 1 && result_.time == end_time_))
        break;
      if (step == 50)
        throw RunFailure("the time of the absorbed volume cannot be found");
      const double influx = problem_.head() * active_set.flux(active_set.sensitivity(), false);
      const double power = std::clamp(result_.absorbed / (result_.time * influx), 0.5, 3.);
      result_.time = std::min(end_time_, result_.time * std::pow(ratio, power));
    }
    result_.wetted_volume = active_set.wetted_volume(w);
    complete(grid, w);
    return most_absorbed_ >= least_volume;
  }

  static void complete(const Grid<dim> &grid, Vector &field)
  {
    grid.hanging_nodes().distribute(field);
    field.update_ghost_values();
  }

  GridResult finish(Grid<dim> &grid, ActiveSet &active_set)
  {
    grid.rate.zero_out_ghost_values();
    grid.rate.copy_locally_owned_data_from(active_set.sensitivity());
    grid.rate *= problem_.head();
    result_.influx = active_set.flux(grid.rate, false);
    result_.iterations = active_set.iterations();
    complete(grid, grid.rate);
    times_.lap(Phase::solving);

    const std::vector<CellSample> cells = grid.samples();
    result_.front = measure_front(cells, problem_, result_.influx, grid.communicator());
    result_.contrast = largest_contrast(cells, *problem_.model.medium, grid.communicator());
    result_.cells = grid.dofs().get_triangulation().n_global_active_cells();
    result_.unknowns = grid.dofs().n_dofs();
    times_.lap(Phase::front);
    return result_;
  }

  const ObstacleProblem &problem_;
  double end_time_;
  double most_absorbed_;
  PhaseTimes &times_;
  GridResult result_;
};
} // namespace

template <int dim>
GridSolution<dim> solve_obstacle(const ObstacleProblem &problem, double time, double most_absorbed,
                                 MPI_Comm communicator, PhaseTimes &times)
{
  // No front in a uniform medium outruns a flat one. In another medium the box grows until it is large
  // enough.
  double room = 1.3 * problem.reach(std::min(time, time_to_absorb(problem, most_absorbed)));
  for (int attempt = 0; attempt < 30; ++attempt, room *= 2) {
    const Box box = box_around(problem, room);
    auto grid = std::make_unique<Grid<dim>>(box, communicator);
    if (const auto result = Solver<dim>(problem, time, most_absorbed, times).solve_in(*grid, box))
      return {std::move(grid), *result};
  }
  throw RunFailure("no box holds the wetted region");
}

template GridSolution<2> solve_obstacle(const ObstacleProblem &, double, double, MPI_Comm, PhaseTimes &);
template GridSolution<3> solve_obstacle(const ObstacleProblem &, double, double, MPI_Comm, PhaseTimes &);
} // namespace imbibe
