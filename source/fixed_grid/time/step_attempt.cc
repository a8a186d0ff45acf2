#include <imbibe/errors.h>
#include <imbibe/fixed_grid/hysteresis/hanging.h>
#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/fixed_grid/richards/front_guess.h>
#include <imbibe/fixed_grid/time/step_attempt.h>
#include <imbibe/same_time.h>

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

/// In two dimensions Newton's iterations are cheap, and a single step starts from a coarser grid's front.
bool guesses_front(const GridProblem &problem, const GridState &start, double depth)
{
  return problem.domain.is_3d() && !problem.takes(Shortcut::single_step) &&
         suits_front_guess(problem.pools(start), std::max(depth, problem.first.length_scale), problem.model,
                           problem.materials);
}

/// A column's cells hardly ever change, and a guessed front is nearly right, so those are solved in full at
/// once.
double first_tolerance(const GridProblem &problem, bool is_guessed)
{
  return problem.domain.is_column() || is_guessed ? final_tolerance
         : problem.drops.empty()                  ? rough_tolerance
                                                  : pattern_tolerance;
}

/// Resting liquid drains a little. Newton's method would put it under pressure again only a cell at a time.
void guess_full_cells(Fields &fields)
{
  constexpr double nearly_full = 0.999;
  for (double &state : fields[all_liquid.state])
    if (state > nearly_full)
      state = std::max(state, 1.);
}

/// At this state's time. The noise in a logged head is none.
bool has_jump(const GridState &state, const GridProblem &problem)
{
  constexpr double least_jump = 0.01;
  const double before = just_before(state.time);
  if (std::any_of(problem.processes.begin(), problem.processes.end(),
                  [&](const auto &process) { return is_reached(process->next_event(before), state.time); }))
    return true;
  if (!problem.model.reservoir->jumps_at(state.time))
    return false;
  const auto is_like = [](double a, double b) { return std::abs(a - b) <= least_jump * std::abs(a); };
  const std::vector<GridPool> earlier = problem.pools({before, state.absorbed, state.own});
  const std::vector<GridPool> later = problem.pools(state);
  return !problem.drops.empty() ||
         !std::equal(earlier.begin(), earlier.end(), later.begin(), later.end(),
                     [&](const GridPool &a, const GridPool &b) {
                       return is_like(a.mean.potential, b.mean.potential) &&
                              is_like(a.area->radius(), b.area->radius()) &&
                              is_like(a.flow_rate.value_or(0), b.flow_rate.value_or(0)) &&
                              is_like(a.rainfall.value_or(0), b.rainfall.value_or(0));
                     });
}

/// Far from the reservoir the two differ only by rounding, which the cells' volumes would magnify.
void match_far_field(Liquid &all, const Liquid &undisturbed)
{
  constexpr double rounding = 1e-15;
  for (std::size_t i = 0; i < all.state.size(); ++i)
    if (std::abs(all.state[i] - undisturbed.state[i]) < rounding &&
        (all.drying.empty() || std::abs(all.drying[i] - undisturbed.drying[i]) < 1e-9))
      for (const auto part : {&Liquid::gain, &Liquid::permeability, &Liquid::potential, &Liquid::state,
                              &Liquid::drying, &Liquid::mean_drying, &Liquid::guessed_drying})
        if (!(all.*part).empty())
          (all.*part)[i] = (undisturbed.*part)[i];
}
} // namespace

Extent StepAttempt::extent_of(const GridMeasures &solved, double time, double absorbed) const
{
  const GridMeasures all = grid_.resting.added_to(solved, time, problem_);
  return {all.depth, all.wetted_volume, absorbed};
}

StepAttempt::StepAttempt(AdaptiveGrid &grid, const GridProblem &problem, const Stops &stops,
                         const GridState &start, PhaseTimes &times, double first_guess, double longest)
    : grid_(grid), problem_(problem), stops_(stops), start_(start), times_(times),
      longest_(longest), step_{start.time, first_guess, {}, {}, boundaries_among(problem.processes)}
{
  const GridMeasures before = measure(grid.plumes_before(step_.times()), problem.is_disc);
  extent_at_start_ = extent_of(before, start.time, start.absorbed);
  deepest_at_start_ = before.greatest_depth;
  guesses_front_ = guesses_front(problem, start, deepest_at_start_);
  first_tolerance_ = first_tolerance(problem, guesses_front_);
  end_.pump_state = start.pump_state;
  solve_roughly();
}

void StepAttempt::solve_roughly()
{
  if (problem_.materials.is_sharp() && !problem_.drops.empty() && !problem_.pools(start_).empty())
    guess_full_cells(grid_.fields());
  if (!problem_.model.front_law->is_constant())
    step_.front_loss =
        std::make_shared<FrontLoss>(grid_.substrate(), grid_.fields()[all_liquid.gain], problem_.model);
  solve_and_land(first_tolerance_);
}

void StepAttempt::settle()
{
  for (int round = 0; grid_.refine_for(*plumes_, measures_.lattice_reach, step_.pools, step_.times(), round);
       ++round) {
    times_.lap(Phase::meshing);
    if (round == most_refinements)
      throw StageFailure("the grid's refinement does not settle");
    core_ = {};
    undisturbed_.reset();
    solve_roughly();
  }
  times_.lap(Phase::meshing);
  if (first_tolerance_ > final_tolerance)
    solve_and_land(final_tolerance);
  empty_pools();
}

Tolerance StepAttempt::tolerance_of(double share) const
{
  constexpr double least_share = 1e-3;
  if (problem_.takes(Shortcut::single_step))
    return {share};
  const double all_liquid_in_step = (start_.turnover() + problem_.first.liquid) / step_.length;
  return {share, least_share * problem_.first.liquid / step_.length, all_liquid_in_step};
}

void StepAttempt::solve(double length, double tolerance)
{
  const Outflow outflow{start_.influx, plumes_ ? end_.influx() : start_.influx};

  const double puddle =
      step_.pools.empty() || length != step_.length ? 0 : step_.pools.front().area->radius();
  if (length != step_.length)
    undisturbed_.reset();
  step_.length = length;
  step_.pools = problem_.pools(start_, length, outflow);
  step_.bdf2_weight =
      start_.is_smooth && !problem_.materials.is_sharp() ? length / (length + start_.last_step) : 0;
  if (problem_.materials.has_undisturbed() && !undisturbed_)
    solve_undisturbed();
  if (!step_.pools.empty() && step_.pools.front().finds_radius)
    return find_puddle(puddle > 0 ? puddle : step_.pools.front().area->radius(), tolerance);
  step_.inlets = inlets_of(step_.pools, *grid_.substrate());
  if (problem_.has_thin_film())
    thin_inlets(step_.inlets, step_.pools, *grid_.substrate(), grid_.fields()[all_liquid.gain], length);
  if (guesses_front_) {
    Liquid liquid = all_liquid.in(grid_.fields());
    guess_front(liquid, step_, *grid_.substrate(), problem_.controls.across_plume);
    all_liquid.guess(liquid, grid_.fields());
  }
  solve_again(tolerance);
}

void StepAttempt::solve_undisturbed()
{
  GridStep bare = step_;
  bare.pools.clear();
  bare.inlets.clear();
  Tolerance tolerance = tolerance_of(final_tolerance);
  tolerance.least_turnover = tolerance.largest_turnover;
  Core core;
  Fields &fields = grid_.fields();
  undisturbed_ =
      solve_step(*grid_.substrate(), undisturbed_liquid.in(fields), bare, 0, tolerance, core, times_);

  // It is the best guess wherever the reservoir is of little effect.
  constexpr double hardly = 1e-3;
  Liquid guess = all_liquid.in(fields);
  const Liquid without = undisturbed_liquid.in(fields);
  for (std::size_t i = 0; i < guess.state.size(); ++i)
    if (std::abs(guess.state[i] - without.state[i]) < hardly)
      for (const auto part : {&Liquid::state, &Liquid::guessed_drying})
        if (!(guess.*part).empty())
          (guess.*part)[i] = (undisturbed_->liquid.*part)[i] + ((guess.*part)[i] - (without.*part)[i]);
  all_liquid.guess(guess, fields);
  undisturbed_liquid.guess(undisturbed_->liquid, fields);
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
    step_.inlets = inlets_of(step_.pools, *grid_.substrate());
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
  Liquid start = all_liquid.in(grid_.fields());
  guess_hanging(start, step_, *grid_.substrate(), problem_.model);
  end_ =
      solve_step(*grid_.substrate(), start, step_, end_.pump_state, tolerance_of(tolerance), core_, times_);
  if (undisturbed_)
    match_far_field(end_.liquid, undisturbed_->liquid);
  all_liquid.guess(end_.liquid, grid_.fields());
  plumes_ = grid_.guessed_plumes(step_.times());
  measures_ = measure(*plumes_, problem_.is_disc);
  fluxes_.reset();
}

void StepAttempt::solve_and_land(double tolerance)
{
  const double closeness = tolerance > final_tolerance ? rough_closeness : 0;
  Stops stops = stops_;
  const auto land_on = [&](const auto &approach, double longest) {
    land(step_.length, longest, approach(), [&](double length) {
      solve(length, tolerance);
      return approach();
    });
  };
  const auto to_stop = [&] {
    const double absorbed = start_.absorbed + step_.length * end_.influx();
    return approach_to(stops, extent_at_start_, extent_of(measures_, start_.time + step_.length, absorbed),
                       closeness);
  };
  solve(step_.length, tolerance);
  if (step_.pools.empty() || !std::isfinite(step_.pools.front().left))
    return land_on(to_stop, longest_);
  stops.capacity = Range::unbounded; // It is reached as the last pool runs dry.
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

const Fluxes &StepAttempt::fluxes() const
{
  if (!fluxes_)
    fluxes_ = cell_fluxes(plumes_->cells(), end_.link_flows, step_.inlets, end_.inflows);
  return *fluxes_;
}

/// A sharp front passes a probe at once, which no step can follow.
std::vector<double> StepAttempt::probe_rates() const
{
  if (problem_.probes.empty() || problem_.materials.is_sharp())
    return std::vector<double>(problem_.probes.size());
  const Substrate &substrate = *plumes_->substrate;
  std::vector<double> rates = grid_.fields()[all_liquid.gain];
  for (std::size_t i = 0; i < rates.size(); ++i)
    if (const double storage = substrate.held[i].storage; storage > 0)
      rates[i] = (end_.liquid.gain[i] - rates[i]) / (storage * step_.length);
  return values_at(problem_.probes, substrate, substrate.cells().with_ghosts(std::move(rates)));
}

/// That since the last jump. The flow just after one is soon outgrown, so it looks some way ahead.
double StepAttempt::time_of_weather(double landing) const
{
  constexpr double foresight = 10;
  return std::min(landing - start_.last_jump, foresight * (step_.times().end - start_.last_jump));
}

double StepAttempt::excess_at_faces(const StepEnd &rates, double landing) const
{
  if (!problem_.model.sample.is_bounded())
    return 0;
  return std::max(
      excess_in_outflows(rates.outflows, end_.outflows, step_.length, time_of_weather(landing), problem_),
      problem_.model.can_dry()
          ? excess_in_drying(grid_.fields()[all_liquid.gain], end_.liquid.gain, *plumes_->substrate, problem_)
          : 0);
}

double StepAttempt::excess(double landing) const
{
  const StepOrder order = problem_.materials.is_sharp()                ? StepOrder::exact
                          : start_.is_smooth || start_.turnover() == 0 ? StepOrder::second
                                                                       : StepOrder::first;
  const Model &model = problem_.model;
  const Fluxes &now = fluxes();
  double excess = excess_at_probes(probe_rates(), start_.probe_rates, step_.length, problem_.controls);
  constexpr double least_emptied = 1e-6;
  if (problem_.materials.holds_sharply() && emptied() > least_emptied * measures_.liquid)
    excess = std::max(
        excess, excess_in_fall(measures_.greatest_depth - deepest_at_start_, *plumes_, problem_.controls));
  if (problem_.domain.is_sheet() && problem_.materials.is_sharp())
    excess = std::max(excess, excess_across_regions(grid_.fields()[all_liquid.gain], end_.liquid.gain,
                                                    *plumes_->substrate, problem_.controls));
  if (!model.sample.is_covered)
    excess = std::max(excess,
                      excess_in_flow(now, step_.length, order, grid_.fields(), *plumes_, problem_.controls));
  if (model.sample.is_covered || model.can_dry() ||
      (model.sample.is_bounded() && problem_.materials.is_moist()))
    excess = std::max(excess, excess_in_weather(now, step_.length, time_of_weather(landing), order,
                                                grid_.fields(), *plumes_, problem_));
  return excess;
}

/// Of the reservoir's liquid, as far as that can be told apart.
double StepAttempt::emptied() const
{
  const std::vector<double> &before = grid_.fields()[all_liquid.gain];
  const std::vector<double> &without =
      grid_.fields()[undisturbed_ ? undisturbed_liquid.gain : all_liquid.gain];
  double sum = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double held = before[i] - (undisturbed_ ? without[i] : 0);
    sum += std::clamp(held - (end_.liquid.gain[i] - (undisturbed_ ? undisturbed_->liquid.gain[i] : 0)), 0.,
                      std::max(0., held));
  }
  return sum_over_ranks(sum, plumes_->cells().communicator());
}

Fields StepAttempt::fields() const
{
  Fields fields = grid_.fields();
  all_liquid.put(end_.liquid, fields);
  if (undisturbed_)
    undisturbed_liquid.put(undisturbed_->liquid, fields);
  if (problem_.takes(Shortcut::single_step))
    return fields;
  keep_fluxes(fluxes(), fields);
  plumes_->remember(step_.inlets, fields);
  for (const auto &process : problem_.processes)
    process->follow({step_.times(), *plumes_->substrate, end_.link_flows, step_.inlets, end_.inflows,
                     step_.pools, end_.face_flows, grid_.fields(), *plumes_, problem_.controls},
                    fields);
  return fields;
}

GridState StepAttempt::state(double end_time) const
{
  std::vector<Draw> draws(step_.pools.size());
  for (std::size_t i = 0; i < draws.size(); ++i)
    draws[i] = {empty_at_[i] > 0 ? step_.pools[i].left : step_.length * end_.pool_inflows[i], empty_at_[i],
                step_.pools[i].finds_radius ? step_.pools[i].area->radius() : 0};
  GridState state = start_;
  state.move_on(*problem_.model.reservoir, end_time, draws);
  for (std::size_t i = 0; i < step_.boundaries.size(); ++i)
    state.ledgers[step_.boundaries[i]->ledger()] +=
        step_.length *
        (end_.outflows[i] -
         (undisturbed_ && !problem_.model.sample.is_bounded() ? undisturbed_->outflows[i] : 0));
  for (std::size_t i = 0; i < draws.size(); ++i)
    if (const std::optional<double> &rainfall = step_.pools[i].rainfall;
        rainfall > (1 + 1e-12) * end_.pool_inflows[i])
      state.runoff += step_.length * (*rainfall - end_.pool_inflows[i]);
  state.emptied += emptied();
  state.pump_state = end_.pump_state;
  state.probe_rates = probe_rates();
  state.steps += 1;
  const auto last = std::max_element(empty_at_.begin(), empty_at_.end());
  const bool has_run_dry = last != empty_at_.end() && *last > 0;
  state.is_smooth = !has_run_dry && !has_jump(state, problem_);
  state.last_jump = state.is_smooth ? state.last_jump : end_time;
  // The run ends just when the last pool has run dry.
  if (has_run_dry && state.absorbed >= (1 - landing_tolerance) * stops_.capacity)
    state.time = *last;
  return state;
}
} // namespace imbibe
