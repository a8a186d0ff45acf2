#include <imbibe/errors.h>
#include <imbibe/fixed_grid/adaptivity/adaptivity.h>
#include <imbibe/fixed_grid/time/step_attempt.h>

namespace imbibe
{
namespace
{
/// Until the grid is settled, a solve need only show where the front is.
constexpr double rough_tolerance = 1e-4;
constexpr double rough_closeness = 2e-2;
/// There it also tells when a pool runs dry, on which any number of ranks must agree.
constexpr double pattern_tolerance = 3e-6;
constexpr double final_tolerance = 1e-10;

constexpr int most_refinements = 80;

/// Liquid at rest drains a little. Newton's method would put it under pressure again only a cell at a time.
void guess_full_cells(Field &field)
{
  constexpr double nearly_full = 0.999;
  for (Contents &contents : field.contents)
    if (contents.state > nearly_full)
      contents.state = std::max(contents.state, 1.);
}
} // namespace

Extent StepAttempt::extent_of(const GridMeasures &solved, double time, double absorbed) const
{
  const GridMeasures all = grid_.field.resting.added_to(solved, time, problem_);
  return {all.depth, all.wetted_volume, absorbed};
}

StepAttempt::StepAttempt(Grid &grid, const GridProblem &problem, const Stops &stops, const GridState &start,
                         PhaseTimes &times, double first_guess, double longest)
    : grid_(grid), problem_(problem), stops_(stops), start_(start), times_(times), longest_(longest)
{
  const GridMeasures before = measure(*grid.field.cells, grid.field.saturations(), problem);
  extent_at_start_ = extent_of(before, start.time, start.absorbed);
  end_.pump_state = start.pump_state;
  step_.length = first_guess;
  step_.cell_height = span_of(before, problem) / problem.controls.in_bulk;
  const bool has_live_drops = !problem.drops.empty() && !pools_during(start, 0, {0}, problem).empty();
  for (int round = 0;; ++round) {
    if (has_live_drops && problem.is_sharp())
      guess_full_cells(grid.field);
    step_.front_loss = front_loss_of(grid.field, problem);
    solve_and_land(problem.drops.empty() ? rough_tolerance : pattern_tolerance, rough_closeness);
    const bool is_refined =
        refine_for_guess(grid, step_.pools, {start.time, start.time + step_.length}, round, problem);
    times.lap(Phase::meshing);
    if (!is_refined)
      break;
    core_ = {};
    if (round == most_refinements)
      throw StageFailure("the grid's refinement does not settle");
  }
  solve_and_land(final_tolerance, 0);
  empty_pools();
}

void StepAttempt::solve(double length, double tolerance)
{
  const Outflow outflow{start_.influx, end_.states.empty() ? start_.influx : end_.influx()};
  const double puddle =
      step_.pools.empty() || length != step_.length ? 0 : step_.pools.front().area->radius();
  step_.length = length;
  step_.pools = pools_during(start_, length, outflow, problem_);
  step_.bdf2_weight = start_.is_smooth && !problem_.is_sharp() ? length / (length + start_.last_step) : 0;
  step_.background = background_during(start_.time, length, grid_.field, problem_);
  if (!step_.pools.empty() && step_.pools.front().finds_radius)
    return find_puddle(puddle > 0 ? puddle : step_.pools.front().area->radius(), tolerance);
  step_.inlets = inlets_of(step_.pools, *grid_.field.cells, problem_);
  if (problem_.has_thin_film())
    thin_inlets(step_.inlets, step_.pools, grid_.field, length);
  solve_again(tolerance);
}

/// At its own pressure it takes nearly the flow. What little is missing is then spread over it.
void StepAttempt::find_puddle(double guess, double tolerance)
{
  constexpr double closeness = 2e-3;
  constexpr double largest_growth = 3;
  GridPool &pool = step_.pools.front();
  const double flow = *std::exchange(pool.flow_rate, std::nullopt);
  const auto try_radius = [&](double radius) {
    pool.area = union_of({{0, 0, radius}});
    step_.inlets = inlets_of(step_.pools, *grid_.field.cells, problem_);
    solve_again(rough_tolerance);
    return Approach{end_.influx() / flow, std::abs(end_.influx() / flow - 1) <
                                              (tolerance < rough_tolerance ? closeness : rough_closeness)};
  };
  land(guess, largest_growth * guess, try_radius(guess), try_radius, 1.5);
  if (tolerance >= rough_tolerance)
    return;
  if (!(std::abs(end_.influx() / flow - 1) < 10 * closeness))
    throw StageFailure("no puddle takes Reservoir/Flow rate");
  for (std::size_t i = 0; i < step_.inlets.size(); ++i)
    step_.inlets[i].given_flow = end_.inflows[i] * flow / end_.influx();
  solve_again(tolerance);
}

void StepAttempt::solve_again(double tolerance)
{
  const Cells &cells = *grid_.field.cells;
  end_ = solve_step(cells, problem_, grid_.field.contents, step_, end_.pump_state, tolerance, core_, times_);
  for (int i = 0; i < cells.n_owned(); ++i)
    grid_.field.contents[i].state = end_.contents[i].state;
  grid_.field.time = start_.time + step_.length;
  saturations_ = grid_.field.guessed_saturations(problem_);
  measures_ = measure(cells, saturations_, problem_);
}

void StepAttempt::solve_and_land(double tolerance, double closeness)
{
  const auto land_on = [&](const auto &approach, double longest) {
    land(step_.length, longest, approach(), [&](double length) {
      solve(length, tolerance);
      return approach();
    });
  };
  const auto to_stop = [&] {
    const double absorbed = start_.absorbed + step_.length * end_.influx();
    return approach_to(stops_, extent_at_start_, extent_of(measures_, start_.time + step_.length, absorbed),
                       closeness);
  };
  solve(step_.length, tolerance);
  if (step_.pools.empty() || !std::isfinite(step_.pools.front().left))
    return land_on(to_stop, longest_);
  stops_.capacity = Range::unbounded; // It is reached as the last pool runs dry.
  land_on([&] { return to_dry_pool(); }, longest_);
  land_on(to_stop, step_.length);
}

Approach StepAttempt::to_dry_pool() const
{
  double share = 0;
  double worst = -Range::unbounded; // what is overdrawn, in leeways
  for (std::size_t i = 0; i < step_.pools.size(); ++i) {
    const GridPool &pool = step_.pools[i];
    const double drawn = step_.length * end_.pool_inflows[i];
    share = std::max(share, drawn / pool.left);
    worst = std::max(worst, (drawn - pool.left) / pool.leeway);
  }
  return {share, std::abs(worst) <= 1};
}

/// A pool that is about to run dry gives just what it has left, spread over its area as before. Its
/// neighbours may then give more, and run dry in turn.
void StepAttempt::empty_pools()
{
  empty_at_.assign(step_.pools.size(), 0);
  for (bool any = true; std::exchange(any, false);) {
    std::vector<double> factors(step_.pools.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const GridPool &pool = step_.pools[i];
      const double drawn = step_.length * end_.pool_inflows[i];
      if (empty_at_[i] == 0 && drawn > 0 && drawn >= pool.left - pool.leeway) {
        factors[i] = pool.left / drawn;
        empty_at_[i] = start_.time + factors[i] * step_.length;
        any = true;
      }
    }
    for (std::size_t i = 0; i < step_.inlets.size(); ++i)
      if (const double factor = factors[step_.inlets[i].pool]; factor > 0)
        step_.inlets[i].given_flow = factor * end_.inflows[i];
    if (any)
      solve_again(final_tolerance);
  }
}

std::vector<Draw> StepAttempt::draws() const
{
  std::vector<Draw> all(step_.pools.size());
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = {empty_at_[i] > 0 ? step_.pools[i].left : step_.length * end_.pool_inflows[i], empty_at_[i],
              step_.pools[i].finds_radius ? step_.pools[i].area->radius() : 0};
  return all;
}
} // namespace imbibe
