#include <imbibe/collective.h>
#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/shortcuts/shared_step.h>
#include <imbibe/fixed_grid/time/former_checkpoints.h>
#include <imbibe/fixed_grid/time/grid_stepper.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// A step that is too long by the first factor is taken again, and by the second is not even solved in full.
constexpr double largest_excess = 2;
constexpr double hopeless_excess = 4;
constexpr unsigned int most_shortenings = 8;

/// An estimate can be small by chance. So a step grows by more than the first factor only as far as it would
/// stay within that share of what the estimate allows.
constexpr double safe_growth = 2;
constexpr double safe_share = 0.25;
constexpr double least_excess = 1e-6;

/// A step that would leave a pool nearly dry goes on until it is, if that makes it about this much longer.
constexpr double stretch_to_dry_pool = 1.4;

/// After a jump the influx is singular, and no shorter step would follow it better. So it only slows their
/// growth.
constexpr double slowest_growth = 1.2;

/// A step takes at most this share of the time in which a pump would fill the sample, and the run ends that
/// much short of it.
constexpr double share_of_filling = 0.8;
constexpr double last_of_filling = 1e-5;

/// The last of a drop takes little of the time, and so can go in longer steps.
StepAccuracy accuracy_for(const GridControls &controls)
{
  const double change = 2 * controls.stride;
  return {change, Range::unbounded, 1e-4, [change](double share) {
            return share > Reservoir::last_share ? std::min(0.6, change / std::pow(share, 0.2))
                                                 : Range::unbounded;
          }};
}

/// That in which a film's error would reach the tolerance.
double first_guess(const GridProblem &problem)
{
  // A front law acts only where full cells end, so that it misses what leaves the edge in the first step.
  const double strides = problem.model.front_law->is_constant() ? 2 : 0.25;
  return time_to_reach(strides * problem.controls.stride * problem.first.film, problem);
}

/// After a step that was too long, or has failed.
void guess_no_change(const LiquidFields &names, const Substrate &substrate, Fields &fields)
{
  const std::vector<double> &gains = fields[names.gain];
  std::vector<double> &states = fields[names.state];
  if (substrate.materials.has_hysteresis())
    fields[names.guessed_drying] = fields[names.drying];
  for (std::size_t i = 0; i < gains.size(); ++i) {
    const CellMaterial &material = substrate.held[i];
    constexpr double rounding = 1e-12;
    states[i] = gains[i] == 0
                    ? 0
                    : substrate.curve(i).state_holding(material.initial.saturation +
                                                       (1 + rounding) * gains[i] / material.storage) -
                          material.initial_state;
  }
}
} // namespace

GridStepper::GridStepper(const GridProblem &problem, const Stops &stops, MPI_Comm communicator,
                         PhaseTimes &times)
    : Stepper(problem.model, stops), problem_(problem),
      first_guess_(problem.takes(Shortcut::single_step) ? 0 : first_guess(problem)),
      shared_step_(shared_step(problem)), communicator_(communicator), times_(times)
{
  state_.own = model_.reservoir->first_state.own;
  state_.pump_state = problem.materials.fed().saturated_state();
  state_.next_step = first_guess_;
  state_.probe_rates.resize(problem.probes.size());
  for (const Boundary *boundary : boundaries_among(problem.processes))
    state_.ledgers[boundary->ledger()] = 0;
}

void GridStepper::start_behind(const std::vector<Point> &front, const ReservoirState &reservoir,
                               double liquid)
{
  state_.ReservoirState::operator=(reservoir);
  state_.initial_liquid = liquid - reservoir.absorbed;
  state_.last_step = first_guess_;
  double size = problem_.area().radius();
  for (const Point point : front)
    size = std::max({size, point.r, -point.z});
  // A grid grows from its pools, even if they have just gone.
  const std::vector<GridPool> pools = problem_.pools(state_);
  grid_ = std::make_unique<AdaptiveGrid>(
      problem_, flux_rules(), pools.empty() ? problem_.pools(model_.reservoir->first_state) : pools, size,
      communicator_);
  grid_->fill_behind(front, liquid, pools);
  times_.lap(Phase::meshing);
  solution_.emplace(state_, grid_->fields(), *grid_, problem_, Core(), times_);
  state_.influx = solution_->flow.influx();
  state_.pump_state = solution_->flow.pump_state;
}

/// A tracked column has got this far.
void GridStepper::start_between(double top, double depth)
{
  state_.last_jump = state_.time;
  state_.next_step = first_guess_;
  grid_ =
      std::make_unique<AdaptiveGrid>(problem_, flux_rules(), problem_.pools(state_), depth, communicator_);
  grid_->fill_below(top, state_.absorbed -
                             (state_.ledgers.count("drained") > 0 ? state_.ledgers.at("drained") : 0));
  solution_.emplace(state_, grid_->fields(), *grid_, problem_, Core(), times_);
}

Record GridStepper::save() const
{
  Record saved = state_.save();
  if (solution_ && !problem_.takes(Shortcut::single_step)) {
    save_grid(solution_->cells(), solution_->fields, own_rank(communicator_) == 0, saved);
    solution_->cells().window->save(saved);
    solution_->resting.save(saved, solution_->fields.rules());
  }
  return saved;
}

void GridStepper::restore(const Record &saved)
{
  state_.restore(saved);
  if (saved.has("front depth") && saved.number("front depth") > 0)
    return start_between(saved.number("top"), saved.number("front depth"));
  if (!saved.has("field"))
    return;
  grid_ = saved.has("box") ? grid_of_former_version(saved, state_.time, problem_, communicator_, times_)
                           : std::make_unique<AdaptiveGrid>(problem_, flux_rules(), restored_window(saved),
                                                            StoredGrid::read(saved), communicator_);
  grid_->resting.restore(saved.has("box") ? resting_of_former_version(saved, communicator_) : saved,
                         problem_.domain);
  solution_.emplace(state_, grid_->fields(), *grid_, problem_, Core(), times_);
}

/// At the present rates.
double GridStepper::time_to_dry_pool() const
{
  double time = Range::unbounded;
  for (std::size_t i = 0; solution_ && i < solution_->rate_step.pools.size(); ++i)
    if (const double inflow = solution_->flow.pool_inflows[i]; inflow > 0)
      time = std::min(time, solution_->rate_step.pools[i].left / inflow);
  return time;
}

/// Likewise. No pressure would then drive a pump's flow in, unless it can leave under one.
double GridStepper::time_to_fill() const
{
  const Bottom bottom = model_.sample.bottom;
  if (!solution_ || !model_.sample.outline.is_finite() || bottom == Bottom::seepage ||
      bottom == Bottom::water_table)
    return Range::unbounded;
  const std::vector<GridPool> &pools = solution_->rate_step.pools;
  const std::vector<double> &outflows = solution_->flow.outflows;
  const double gain = solution_->flow.influx() - std::accumulate(outflows.begin(), outflows.end(), 0.);
  return !pools.empty() && pools.front().flow_rate && gain > last_of_filling * state_.influx
             ? solution_->room_left / gain
             : Range::unbounded;
}

bool GridStepper::is_full() const
{
  return time_to_fill() < last_of_filling * state_.time;
}

/// Of those that the reservoir and the processes can be followed over.
double GridStepper::longest_step(double length) const
{
  const StepAccuracy accuracy = accuracy_for(problem_.controls);
  length = std::min(length, model_.reservoir->longest_step(state_, length, state_.influx, accuracy));
  for (const auto &process : problem_.processes) {
    length = std::min(length, process->longest_step({state_.time, state_.time + length}, accuracy.change));
    if (solution_)
      length =
          std::min(length, process->longest_step_after(solution_->instant(state_.time, problem_.controls)));
  }
  return length;
}

/// Drops that land in quick succession share a step, so long as no pool can run dry in it.
double GridStepper::next_event() const
{
  const Reservoir &reservoir = *model_.reservoir;
  double event = reservoir.next_event(state_.time);
  if (shared_step_ > 0 && !problem_.pools(state_).empty()) {
    const double longest = std::min(shared_step_, time_to_dry_pool());
    while (reservoir.next_event(event) <= state_.time + longest)
      event = reservoir.next_event(event);
  }
  for (const auto &process : problem_.processes)
    event = std::min(event, process->next_event(state_.time));
  return event;
}

/// The last step says nothing about it.
bool GridStepper::has_new_pool(const std::vector<GridPool> &pools) const
{
  return !pools.empty() && solution_ &&
         (solution_->rate_step.pools.empty() ||
          (!problem_.drops.empty() && model_.reservoir->jumps_at(state_.time)));
}

Stepper::Step GridStepper::plan_step(double left)
{
  if (problem_.takes(Shortcut::single_step))
    return {left, left, left};
  const double stretch = time_to_dry_pool() < stretch_to_dry_pool * state_.next_step ? largest_excess : 1;
  const double wanted =
      std::min({stretch * state_.next_step, problem_.largest_step, share_of_filling * time_to_fill(),
                has_new_pool(problem_.pools(state_)) ? first_guess_ : Range::unbounded});
  const double length = longest_step(step_towards(left, wanted));
  const std::vector<GridPool> pools = problem_.pools(state_, length, {state_.influx});
  if (!grid_)
    grid_ = std::make_unique<AdaptiveGrid>(problem_, flux_rules(), pools, problem_.first.length_scale,
                                           communicator_);
  grid_->follow_front(pools, {state_.time, state_.time + length});
  times_.lap(Phase::meshing);
  return {wanted, length, std::max(1e-13 * state_.time, 1e-15 * length)};
}

std::optional<double> GridStepper::attempt(const Step &step)
{
  if (problem_.takes(Shortcut::single_step)) {
    solve_from_dry(step.end_time);
    return std::nullopt;
  }
  if (step.rejected > 0)
    for (const LiquidFields &names : {all_liquid, undisturbed_liquid})
      if (names.gain == all_liquid.gain || problem_.materials.has_undisturbed())
        guess_no_change(names, *grid_->substrate(), grid_->fields());

  StepAttempt attempt(*grid_, problem_, stops_, state_, times_, step.length, step.length);
  const auto is_too_long = [&](double excess, double limit) {
    return excess > limit && step.rejected < most_shortenings;
  };
  if (const double excess = attempt.excess(step.landing);
      state_.steps > 0 && is_too_long(excess, hopeless_excess))
    return attempt.step().length / excess;
  attempt.settle();
  const double length = attempt.step().length;
  double excess = std::max(attempt.excess(step.landing), least_excess);
  if (is_too_long(excess, largest_excess))
    return length / excess;

  GridState state = attempt.state(length == step.length ? step.end_time : state_.time + length);
  GridSolution solution = solution_after(attempt, state);
  excess = std::max(excess, attempt.excess_at_faces(solution.flow, step.landing));
  if (is_too_long(excess, largest_excess))
    return length / excess;

  // A sharp front's influx follows from where the front is, whatever the steps were.
  const double in_influx = problem_.materials.is_sharp() || solution.rate_step.pools.empty()
                               ? 0
                               : excess_in_influx(solution.flow.influx(), attempt.end().influx(),
                                                  state.absorbed / state.time, problem_.controls);
  if (step.ends_at_output && is_too_long(in_influx, largest_excess))
    return length / 2;

  // A step that was cut short says little about how far the next may grow.
  const double growth = std::max(safe_growth * step.length, step.is_cut_short ? step.wanted : 0);
  state.next_step = std::min(length / excess, std::max(growth, safe_share * length / excess));
  if (in_influx > 0)
    state.next_step =
        std::min(state.next_step, std::max(length / in_influx, slowest_growth * growth / safe_growth));
  state.rejected_steps += step.rejected;
  accept(std::move(state), std::move(solution));
  return std::nullopt;
}

void GridStepper::solve_from_dry(double until)
{
  solution_.reset(); // It is written already, and its memory is needed.
  grid_.reset();
  const double guess = std::min(until, time_to_reach(depth_at_stop(problem_, stops_), problem_));
  GridState start;
  start.own = model_.reservoir->first_state.own;
  grid_ = std::make_unique<AdaptiveGrid>(problem_, Fields::Rules(), problem_.pools(start, guess),
                                         depth_after(guess, problem_), communicator_);
  StepAttempt attempt(*grid_, problem_, stops_, start, times_, guess, until);
  attempt.settle();
  const GridState state = attempt.state(attempt.step().length);
  accept(state, solution_after(attempt, state));
}

GridSolution GridStepper::solution_after(const StepAttempt &attempt, const GridState &state)
{
  // In the instant for the rates only full cells are coupled. With a retention curve those are few of the
  // step's.
  GridSolution solution(state, attempt.fields(), *grid_, problem_,
                        problem_.materials.is_sharp() ? attempt.core() : Core(), times_);
  solution.linear_steps = attempt.end().linear_steps;
  return solution;
}

void GridStepper::accept(GridState state, GridSolution solution)
{
  state.influx = solution.flow.influx();
  if (problem_.may_strike_through())
    state.watch_bottom(solution_ ? solution_->measures.greatest_depth : 0, solution.measures.greatest_depth,
                       problem_.domain);
  if (state.bottom_reached > 0 || !problem_.may_strike_through())
    state.pass_milestone({state.initial_liquid + state.absorbed, solution.measures.radius, state.influx},
                         solution.measures.depth, *model_.medium);
  grid_->fields() = solution.fields;
  state_ = std::move(state);
  solution_ = std::move(solution);
}

void GridStepper::give_up(const std::string &cause) const
{
  if (problem_.takes(Shortcut::single_step))
    throw RunFailure(cause);
  Stepper::give_up(cause);
}

Extent GridStepper::extent() const
{
  return solution_ ? Extent{solution_->measures.depth, solution_->measures.wetted_volume, state_.absorbed}
                   : Extent();
}
} // namespace imbibe
