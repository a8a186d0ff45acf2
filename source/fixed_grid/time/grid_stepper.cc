#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/adaptivity.h>
#include <imbibe/fixed_grid/time/grid_stepper.h>
#include <imbibe/same_time.h>
#include <imbibe/text/base64.h>

namespace imbibe
{
namespace
{
/// An instant lasts this share of a step: too little to move the front, but not lost in rounding.
constexpr double instant_share = 1e-4;
constexpr double instant_tolerance = 1e-8;

/// After a smaller jump in the supply the steps go on as they were.
constexpr double least_jump = 0.01;

constexpr double step_growth = 2;
constexpr double longest_strides = 4; // A step that goes further is taken again.
constexpr unsigned int most_shortenings = 4;

/// The last of a drop takes little of the time, and so can go in longer steps.
StepAccuracy accuracy_for(const GridControls &controls)
{
  const double change = 2 * controls.stride;
  return {change, Range::unbounded, 1e-4, [change](double share) {
            return share > Reservoir::dregs ? std::min(0.6, change / std::pow(share, 0.2)) : Range::unbounded;
          }};
}

double first_step(const GridProblem &problem)
{
  // A front law acts only where full cells end, so that it misses what leaves the edge in the first step.
  const double strides = problem.model.front_law->is_constant() ? 2 : 0.7;
  return problem.time_to_reach(strides * problem.controls.stride * problem.least_span);
}

/// Within a step. A formula may have jumps that are not known as events.
bool has_jumped(const Reservoir &reservoir, const GridState &start, double end_time,
                const GridControls &controls)
{
  if (!reservoir.follows_formula)
    return false;
  const Supply before = reservoir.supply(start);
  const Supply after = reservoir.supply_ahead(start, end_time - start.time, start.influx);
  return std::abs(after.pressure - before.pressure) >
         1.5 * accuracy_for(controls).change * std::max(1., std::abs(1 + before.pressure));
}

/// A jump in the supply starts a new front in a soil, which the old one's stride does not show. So the steps
/// grow with the time since, as they did from the start. Errors well before the next landing die away.
double step_after_jump(const GridState &state, double left, const GridProblem &problem)
{
  constexpr double in_strides = 1.8;
  constexpr double forgotten = 0.05;
  if (problem.is_sharp() || state.last_jump == 0 || problem.model.reservoir->pools(state, 0, {0}).empty())
    return Range::unbounded;
  const double since = state.time - state.last_jump;
  return in_strides * problem.controls.stride *
         std::max(since, forgotten * std::min(left + since, state.time));
}

/// Whether nothing moves the liquid until the reservoir's next event, so that any step is exact.
bool is_at_rest(const GridState &state, const GridProblem &problem)
{
  const Model &model = problem.model;
  const bool stays =
      problem.is_sharp() && model.gravity == 0 && model.evaporation == 0 && problem.curves.size() == 1;
  return (stays || state.absorbed + state.initial_liquid == 0) &&
         model.reservoir->pools(state, 0, {0}).empty();
}

/// The names are part of the checkpoint format.
template <typename AnyState, typename Visit>
void for_each_grid_number(AnyState &state, const Visit &visit)
{
  visit("initial liquid", state.initial_liquid);
  visit("evaporated", state.evaporated);
  visit("drained", state.drained);
  visit("influx", state.influx);
  visit("pump state", state.pump_state);
  visit("last jump", state.last_jump);
  visit("is smooth", state.is_smooth);
  visit("bottom expected", state.bottom_expected);
  visit("bottom reached", state.bottom_reached);
}

/// The depth goes nearly as the root of time, and cannot show how far past the bottom a step would have gone.
void watch_bottom(GridState &state, double depth_before, double depth, double thickness)
{
  constexpr double touching = 0.995;
  if (state.bottom_reached > 0 || !std::isfinite(thickness))
    return;
  if (depth >= touching * thickness)
    state.bottom_reached = std::clamp(state.bottom_expected, state.time - state.last_step, state.time);
  else if (depth > depth_before)
    state.bottom_expected = state.time + state.last_step * (square(thickness) - square(depth)) /
                                             (square(depth) - square(depth_before));
}

} // namespace

GridStepper::GridStepper(const GridProblem &problem, const Stops &stops, MPI_Comm communicator,
                         PhaseTimes &times)
    : Stepper(problem.model, stops), problem_(problem),
      first_step_(problem.needs_no_steps ? 0 : first_step(problem)),
      shared_step_(problem.drops.empty() ? 0 : shared_step(problem)), communicator_(communicator),
      times_(times)
{
  state_.own = model_.reservoir->first_state.own;
  state_.pump_state = problem.curves.front().saturated_state();
  state_.next_step = first_step_;
}

void GridStepper::start_behind(const std::vector<Point> &front, const ReservoirState &reservoir,
                               double liquid)
{
  state_.ReservoirState::operator=(reservoir);
  state_.initial_liquid = liquid - reservoir.absorbed;
  state_.next_step = state_.last_step = first_step_;
  grid_ = wet_grid(problem_, pools_during(state_, 0, {0}, problem_), front, liquid, communicator_);
  times_.lap(Phase::meshing);
  solution_ = solution_at(state_, grid_->field);
  state_.influx = solution_->flow.influx();
  state_.pump_state = solution_->flow.pump_state;
}

Record GridStepper::save() const
{
  Record saved = state_.save();
  for_each_grid_number(state_, saved.writer());
  if (solution_ && !problem_.needs_no_steps) {
    saved.set("box", solution_->reach);
    saved.set_text("field", to_base64(gathered_on_root(stored(solution_->field), communicator_)));
    solution_->field.cells->lattice.window.save(saved);
    solution_->field.resting.save(saved, communicator_);
  }
  return saved;
}

void GridStepper::restore(const Record &saved)
{
  state_.restore(saved);
  for_each_grid_number(state_, saved.reader());
  if (saved.has("milestone absorbed")) // before version 1.2
    state_.milestone.volume = state_.initial_liquid + saved.number("milestone absorbed");
  if (!saved.has("field"))
    return;
  grid_ = std::make_unique<Grid>(problem_, saved.number("box"), communicator_, Window::restore(saved),
                                 from_base64<StoredLeaf>(saved.get_text("field")));
  grid_->field.time = state_.time;
  grid_->field.resting.restore(saved, communicator_);
  solution_ = solution_at(state_, grid_->field);
}

GridSolution GridStepper::solution_at(const GridState &state, const Field &field, Core core) const
{
  GridSolution solution;
  solution.field = field;
  const Cells &cells = *field.cells;
  const std::vector<double> saturations = field.saturations();
  solution.reach = grid_->reach();
  solution.measures = field.resting.added_to(measure(cells, saturations, problem_), state.time, problem_);
  solution.contrast = largest_contrast(cells, saturations, *problem_.model.medium);
  solution.most_cells = max_over_ranks(cells.n_owned(), communicator_);
  solution.n_cells = sum_over_ranks(cells.n_owned(), communicator_);

  // The pools are those just before, so that a drop which lands now, or a jump in a formula, does not count
  // yet.
  GridStep &instant = solution.instant;
  instant.length = instant_share * state.last_step;
  instant.pools = pools_during({just_before(state.time), state.absorbed, state.own}, 0, {0}, problem_);
  instant.inlets = inlets_of(instant.pools, cells, problem_);
  if (problem_.has_thin_film() && !instant.pools.empty()) {
    thin_inlets(instant.inlets, instant.pools, field, instant.length);
    // The surface under a drop is wet, though near a spreading edge by less than a cell.
    for (double *radius : {&solution.measures.radius, &solution.measures.widest_radius})
      *radius = std::max(*radius, instant.pools.front().area->radius());
  }
  instant.is_instant = true;
  instant.front_loss = front_loss_of(field, problem_);
  instant.background = background_during(state.time, instant.length, field, problem_);
  instant.cell_height = span_of(solution.measures, problem_) / problem_.controls.in_bulk;
  solution.flow =
      solve_step(cells, problem_, field.contents, instant, state.pump_state, instant_tolerance, core, times_);

  if (!problem_.three_dimensional) {
    std::vector<double> rates(cells.n_owned());
    for (int i = 0; i < cells.n_owned(); ++i)
      rates[i] =
          cells.held[i].pores > 0
              ? (solution.flow.contents[i].liquid / cells.held[i].pores - saturations[i]) / instant.length
              : 0;
    solution.meridian = meridian_of(cells, saturations, rates, solution.measures, problem_.is_sharp());
  }
  solution.probes = read_probes(cells, solution.flow.states, problem_);
  times_.lap(Phase::front);
  return solution;
}

void GridStepper::accept(const StepAttempt &attempt, GridState state, double end_time)
{
  Field field = grid_->field; // The grid's stays that of the start until nothing can fail.
  field.contents = attempt.end().contents;
  field.time = end_time;

  const std::vector<Draw> draws = attempt.draws();
  double last_emptying = 0;
  for (const Draw &draw : draws)
    last_emptying = std::max(last_emptying, draw.empty_at);
  state.move_on(*model_.reservoir, end_time, draws);
  state.evaporated += attempt.step().length * attempt.end().evaporation;
  state.drained += attempt.step().length * attempt.end().drainage;
  state.pump_state = attempt.end().pump_state;
  state.steps += 1;
  const bool starts_anew = model_.reservoir->jump(state) > least_jump;
  state.is_smooth = last_emptying == 0 && !starts_anew;
  if (starts_anew) {
    state.next_step = std::min(state.next_step, first_step_);
    state.last_jump = problem_.drops.empty() ? end_time : 0;
  }

  GridSolution solution = solution_at(state, field, attempt.core());
  solution.linear_steps = attempt.end().linear_steps;
  state.influx = solution.flow.influx();
  watch_bottom(state, solution_ ? solution_->measures.greatest_depth : 0, solution.measures.greatest_depth,
               model_.is_sheet() ? model_.thickness : Range::unbounded);
  if (state.bottom_reached > 0 || !model_.is_sheet())
    state.pass_milestone({state.initial_liquid + state.absorbed, solution.measures.radius, state.influx},
                         solution.measures.depth, *model_.medium);
  if (last_emptying > 0 && state.absorbed >= (1 - landing_tolerance) * stops_.capacity)
    state.time = last_emptying;
  grid_->field = std::move(field);
  state_ = std::move(state);
  solution_ = std::move(solution);
}

void GridStepper::solve_from_dry(double until)
{
  solution_.reset(); // It is written already, and its memory is needed.
  grid_.reset();
  const double guess = std::min(until, problem_.time_to_reach(depth_at_stop(problem_, stops_)));
  GridState start;
  start.own = model_.reservoir->first_state.own;
  grid_ = dry_grid(problem_, pools_during(start, guess, {0}, problem_), problem_.reach(guess), communicator_);
  const StepAttempt attempt(*grid_, problem_, stops_, start, times_, guess, until);
  accept(attempt, start, attempt.step().length);
}

/// Drops that land in quick succession share a step, so long as no pool can run dry in it.
double GridStepper::next_event() const
{
  const Reservoir &reservoir = *model_.reservoir;
  double event = reservoir.next_event(state_.time);
  if (problem_.drops.empty() || reservoir.pools(state_, 0, {0}).empty())
    return event;
  double longest = shared_step_;
  for (std::size_t i = 0; solution_ && i < solution_->instant.pools.size(); ++i)
    if (const double inflow = solution_->flow.pool_inflows[i]; inflow > 0)
      longest = std::min(longest, solution_->instant.pools[i].left / inflow);
  while (reservoir.next_event(event) <= state_.time + longest)
    event = reservoir.next_event(event);
  return event;
}

Stepper::Step GridStepper::plan_step(double left)
{
  if (problem_.needs_no_steps)
    return {left, left, left};
  const double wanted =
      std::min({state_.next_step, problem_.largest_step, step_after_jump(state_, left, problem_)});
  double length = step_towards(left, wanted);
  length = std::min(
      length, model_.reservoir->longest_step(state_, length, state_.influx, accuracy_for(problem_.controls)));
  const std::vector<GridPool> pools = pools_during(state_, length, {state_.influx}, problem_);
  if (!grid_)
    grid_ = dry_grid(problem_, pools, problem_.least_span, communicator_);
  const double taken = is_at_rest(state_, problem_) ? left : length;
  follow_front(*grid_, pools, {state_.time, state_.time + taken}, problem_);
  times_.lap(Phase::meshing);
  return {wanted, taken, std::max(1e-13 * state_.time, 1e-15 * length)};
}

std::optional<double> GridStepper::attempt(const Step &step)
{
  if (problem_.needs_no_steps) {
    solve_from_dry(step.end_time);
    return std::nullopt;
  }
  Field &field = grid_->field;
  if (step.rejected > 0) { // The guesses are those of a longer step.
    const std::vector<double> saturations = field.saturations();
    for (int i = 0; i < field.cells->n_owned(); ++i) {
      const int layer = field.cells->held[i].layer;
      const Retention &curve = problem_.curves[layer];
      const double rest = field.background_state(i, state_.time, problem_);
      field.contents[i].state = saturations[i] == 0
                                    ? 0
                                    : curve.state_holding(curve.at(rest).value.saturation +
                                                          saturations[i] / problem_.capacity(layer)) -
                                          rest;
    }
  }
  GridState start = state_;
  start.is_smooth =
      start.is_smooth && step.length < 3 * start.last_step && step.length > start.last_step / 100;
  const StepAttempt attempt(*grid_, problem_, stops_, start, times_, step.length, step.length);
  const double length = attempt.step().length;
  const double strides = distance_moved(*field.cells, field.saturations(), attempt.saturations()) /
                         (problem_.controls.stride * span_of(attempt.measures(), problem_));
  if (strides > longest_strides && step.rejected < most_shortenings)
    return length / strides;

  // A step that was cut short says little about the next one.
  const double allowed =
      step.is_cut_short ? std::max(step.wanted, step_growth * length) : step_growth * step.length;
  const double end_time = length == step.length ? step.end_time : start.time + length;
  start.next_step = std::min(allowed, length / std::max(strides, 1e-9));
  start.rejected_steps += step.rejected;
  if (has_jumped(*model_.reservoir, start, end_time, problem_.controls))
    start.last_jump = end_time;
  accept(attempt, start, end_time);
  return std::nullopt;
}

void GridStepper::give_up(const std::string &cause) const
{
  if (problem_.needs_no_steps)
    throw RunFailure(cause);
  throw RunFailure("the time step has collapsed, because " +
                   (cause.empty() ? "the reservoir changes too fast to follow" : cause));
}

Extent GridStepper::extent() const
{
  return solution_ ? Extent{solution_->measures.depth, solution_->measures.wetted_volume, state_.absorbed}
                   : Extent();
}
} // namespace imbibe
