#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/adaptivity.h>
#include <imbibe/fixed_grid/adaptivity/refinement.h>
#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// A pass changes a cell by one level, and p4est has no more than this many.
constexpr int most_passes = 40;

/// The first solve of a dry start has about this many cells across its span.
constexpr double first_cells_across = 3;

bool refine_once(Grid &grid, const std::vector<double> &saturations, double span, double factor,
                 const std::vector<GridPool> &pools, const GridProblem &problem)
{
  const Sizing sizing(*grid.field.cells, saturations, span, problem);
  return grid.adapt(sizing.wanted_sizes(pools, factor), false);
}

/// Positive behind the front.
double signed_distance(Point point, const std::vector<Point> &front)
{
  double nearest = Range::unbounded;
  bool is_inside = false;
  for (std::size_t i = 1; i < front.size(); ++i) {
    const Point from = front[i - 1];
    const Point side = front[i] - from;
    const Point gap = point - from - std::clamp(dot(point - from, side) / dot(side, side), 0., 1.) * side;
    nearest = std::min(nearest, dot(gap, gap));
    if ((from.z > point.z) != (front[i].z > point.z) &&
        point.r < from.r + (point.z - from.z) / side.z * side.r)
      is_inside = !is_inside;
  }
  return is_inside ? std::sqrt(nearest) : -std::sqrt(nearest);
}

/// The front may be moved out by a part of a cell, which makes the liquid come out right.
void fill_behind(const std::vector<Point> &front, std::optional<double> liquid, Field &field,
                 const GridProblem &problem)
{
  const Cells &cells = *field.cells;
  std::vector<double> shares(cells.n_owned());
  for (int i = 0; i < cells.n_owned(); ++i)
    shares[i] = 0.5 + signed_distance(meridional(cells.held[i].centre), front) / cells.held[i].size[0];
  const auto fill = [&](double shift) {
    double sum = 0;
    for (int i = 0; i < cells.n_owned(); ++i) {
      const double saturation = cells.held[i].pores > 0 ? std::clamp(shares[i] + shift, 0., 1.) : 0;
      field.contents[i] = {saturation * cells.held[i].pores, saturation, 0,
                           problem.curves[cells.held[i].layer].state_holding(saturation)};
      sum += field.contents[i].liquid;
    }
    return sum_over_ranks(sum, cells.communicator());
  };
  const auto surplus = [&](double shift) { return fill(shift) - *liquid; };
  fill(liquid && surplus(-1) < 0 && surplus(1) > 0 ? find_root(surplus, -1., 1.) : 0);
}
} // namespace

std::unique_ptr<Grid> dry_grid(const GridProblem &problem, const std::vector<GridPool> &pools, double depth,
                               MPI_Comm communicator)
{
  const Lattice lattice(problem);
  double extent = 3 * (lattice.extent() + depth);
  for (const Place &probe : problem.probes)
    for (int axis = 0; axis < 3; ++axis)
      extent = std::max(extent, 1.5 * std::abs(probe[axis] - lattice.place({})[axis]));
  const double reach = std::exp2(std::ceil(std::log2(extent / lattice.unit())));
  auto grid = std::make_unique<Grid>(problem, reach, communicator, first_window(problem, depth));
  const double factor = std::max(1., problem.controls.across_span / first_cells_across);
  for (int pass = 0; pass < most_passes; ++pass)
    if (!refine_once(*grid, grid->field.saturations(), depth, factor, pools, problem))
      break;
  return grid;
}

std::unique_ptr<Grid> wet_grid(const GridProblem &problem, const std::vector<GridPool> &pools,
                               const std::vector<Point> &front, double liquid, MPI_Comm communicator)
{
  GridMeasures size;
  for (const Point point : front) {
    size.greatest_depth = std::max(size.greatest_depth, -point.z);
    size.widest_radius = std::max(size.widest_radius, point.r);
  }
  std::unique_ptr<Grid> grid =
      dry_grid(problem, pools, std::max({size.greatest_depth, size.widest_radius, problem.area->radius()}),
               communicator);
  for (int pass = 0; pass < most_passes; ++pass) {
    fill_behind(front, std::nullopt, grid->field, problem);
    if (!refine_once(*grid, grid->field.saturations(), span_of(size, problem), 1, pools, problem))
      break;
  }
  fill_behind(front, liquid, grid->field, problem);
  return grid;
}

void follow_front(Grid &grid, const std::vector<GridPool> &pools, Interval step, const GridProblem &problem)
{
  const std::shared_ptr<const Cells> cells = grid.field.cells;
  const std::vector<double> saturations = grid.field.saturations();
  const double span = span_of(measure(*cells, saturations, problem), problem);
  const Sizing sizing(*cells, saturations, span, problem);
  std::vector<double> wanted = sizing.wanted_sizes(pools, 1);
  const auto rule = [&](const Leaf &leaf) {
    return sizing.by_place(cell_of(leaf, grid.lattice(), problem), pools, 1, true);
  };
  if (std::optional<Focus> focus = focus_before(grid.field, pools, span, step, problem))
    grid.move_window(std::move(focus->window), focus->blocks, std::move(wanted), rule);
  else
    grid.adapt(wanted, true, rule);
}

bool refine_for_guess(Grid &grid, const std::vector<GridPool> &pools, Interval step, int round,
                      const GridProblem &problem)
{
  const std::vector<double> saturations = grid.field.guessed_saturations(problem);
  const GridMeasures measures = measure(*grid.field.cells, saturations, problem);
  const double span = span_of(measures, problem);
  if (std::optional<Focus> focus = focus_after(grid.field, span, step, round, problem)) {
    grid.move_window(std::move(focus->window), focus->blocks);
    return true;
  }
  const Sizing sizing(*grid.field.cells, saturations, span, problem);
  if (sizing.is_fine_enough())
    return grid.make_room(measures.lattice_reach);

  const double factor = std::max(1., sizing.coarseness() / 2);
  int pass = 0;
  while (pass < most_passes &&
         refine_once(grid, grid.field.guessed_saturations(problem), span, factor, pools, problem))
    ++pass;
  return pass > 0 || grid.make_room(measures.lattice_reach);
}
} // namespace imbibe
