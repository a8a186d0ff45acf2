#include <imbibe/errors.h>
#include <imbibe/fixed_grid/adaptivity.h>
#include <imbibe/fixed_grid/step_attempt.h>

namespace imbibe
{
namespace
{
/// Until the grid is settled, a solve need only show where the front is.
constexpr double rough_tolerance = 1e-4;
constexpr double rough_closeness = 2e-2;
constexpr double final_tolerance = 1e-10;
constexpr double final_closeness = 1e-9;

constexpr int most_refinements = 80;
constexpr int most_landings = 60;

/// One of a pattern's pools runs dry in a step that takes all but this share of it, or as much too much.
constexpr double leeway_in_pattern = 2e-3;
constexpr double leeway_alone = 1e-6;
} // namespace

Stops stops_for_step(Stops stops, const Ledger &ledger)
{
  stops.capacity = ledger.left.empty() ? stops.capacity : Range::unbounded;
  return stops;
}

StepAttempt::StepAttempt(Grid &grid, const GridProblem &problem, const Stops &stops, const GridState &start,
                         PhaseTimes &times, double first_guess, double longest)
    : grid_(grid), problem_(problem), stops_(stops_for_step(stops, start.ledger)), start_(start),
      times_(times), longest_(longest)
{
  const GridMeasures before = measure(*grid.field.cells, grid.field.saturations(), problem);
  share_at_start_ = 1 - stops_.share_left({before.depth, before.wetted_volume, start.ledger.absorbed});
  end_.pump_state = start.pump_state;
  step_.length = first_guess;
  step_.cell_height = span_of(before, problem) / problem.controls.in_bulk;
  for (int round = 0;; ++round) {
    land(rough_tolerance, rough_closeness);
    const bool is_refined = refine_for_guess(grid, step_.pools, problem);
    times.lap(Phase::meshing);
    if (!is_refined)
      break;
    core_ = {};
    if (round == most_refinements)
      throw StageFailure("the grid's refinement does not settle");
  }
  land(final_tolerance, final_closeness);
  empty_pools();
}

void StepAttempt::solve(double length, double tolerance)
{
  step_.length = length;
  step_.pools = pools_during(start_.time, length, start_.influx, start_.ledger, problem_);
  step_.inlets = inlets_of(step_.pools, *grid_.field.cells, problem_);
  step_.bdf2_weight = start_.is_smooth && !problem_.is_sharp() ? length / (length + start_.last_step) : 0;
  solve_again(tolerance);
}

void StepAttempt::solve_again(double tolerance)
{
  const Cells &cells = *grid_.field.cells;
  end_ = solve_step(cells, problem_, grid_.field.contents, step_, end_.pump_state, tolerance, core_, times_);
  for (int i = 0; i < cells.n_owned(); ++i)
    grid_.field.contents[i].state = end_.states[i];
  saturations_ = grid_.field.guessed_saturations(problem_);
  measures_ = measure(cells, saturations_, problem_);
}

void StepAttempt::land(double tolerance, double closeness)
{
  solve(step_.length, tolerance);
  if (start_.ledger.left.empty())
    return land_on([&] { return to_stop(closeness); }, longest_, tolerance);
  land_on([&] { return to_dry_pool(); }, longest_, tolerance);
  land_on([&] { return to_stop(closeness); }, step_.length, tolerance);
}

/// What is approached grows nearly as a power of the step, which the last two solves tell.
void StepAttempt::land_on(const std::function<Approach()> &approach, double longest, double tolerance)
{
  double too_short = 0;
  double too_long = Range::unbounded;
  double power = 0.7;
  Approach now = approach();
  for (int round = 0; !now.has_arrived && (now.share > 1 || step_.length < longest); ++round) {
    const double length = step_.length;
    (now.share > 1 ? too_long : too_short) = length;
    if (too_long - too_short < 1e-13 * too_short) // It is passed in a jump.
      return solve(too_long, tolerance);
    if (round == most_landings)
      throw StageFailure("the time of a stop cannot be found");

    double next = std::min(longest, now.share > 0 ? length * std::pow(now.share, -1 / power) : longest);
    if (next <= too_short || next >= too_long || (round % 4 == 3 && std::isfinite(too_long)))
      next = (too_short + too_long) / 2;
    solve(next, tolerance);
    const Approach before = std::exchange(now, approach());
    if (before.share > 0 && now.share > 0)
      power = std::clamp(std::log(now.share / before.share) / std::log(next / length), 0.05, 5.);
  }
}

StepAttempt::Approach StepAttempt::to_stop(double closeness) const
{
  const double absorbed = start_.ledger.absorbed + step_.length * end_.influx();
  const double left = stops_.share_left({measures_.depth, measures_.wetted_volume, absorbed});
  const double share = 1 - left / (1 - share_at_start_);
  return {share, std::abs(left) <= std::max(final_closeness, closeness * (1 - share_at_start_))};
}

double StepAttempt::leeway(const Pool &pool) const
{
  return (problem_.pattern ? leeway_in_pattern : leeway_alone) * pool.volume;
}

StepAttempt::Approach StepAttempt::to_dry_pool() const
{
  double share = 0;
  double worst = -Range::unbounded; // what is overdrawn, in leeways
  for (std::size_t i = 0; i < step_.pools.size(); ++i) {
    const Pool &pool = step_.pools[i];
    const double drawn = step_.length * end_.pool_inflows[i];
    share = std::max(share, drawn / pool.left);
    worst = std::max(worst, (drawn - pool.left) / leeway(pool));
  }
  return {share, std::abs(worst) <= 1};
}

/// A pool that is about to run dry gives just what it has left, spread over its area as before. Its
/// neighbours may then give more, and run dry in turn.
void StepAttempt::empty_pools()
{
  empty_at_.assign(step_.pools.size(), 0);
  for (bool any = !start_.ledger.left.empty(); std::exchange(any, false);) {
    std::vector<double> factors(step_.pools.size());
    for (std::size_t i = 0; i < factors.size(); ++i) {
      const Pool &pool = step_.pools[i];
      const double drawn = step_.length * end_.pool_inflows[i];
      if (empty_at_[i] == 0 && drawn > 0 && drawn >= pool.left - leeway(pool)) {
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

Ledger StepAttempt::ledger() const
{
  Ledger ledger = start_.ledger;
  for (std::size_t i = 0; i < step_.pools.size(); ++i) {
    const Pool &pool = step_.pools[i];
    const double drawn = empty_at_[i] > 0 ? pool.left : step_.length * end_.pool_inflows[i];
    ledger.absorbed += drawn;
    for (const std::size_t drop : pool.drops) {
      ledger.left[drop] *= 1 - drawn / pool.left;
      ledger.gone_at[drop] = empty_at_[i];
    }
  }
  return ledger;
}
} // namespace imbibe
