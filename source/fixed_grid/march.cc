#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity.h>
#include <imbibe/fixed_grid/march.h>

namespace imbibe
{
namespace
{
/// An instant lasts this share of a step: too little to move the front, but not lost in rounding.
constexpr double instant_share = 1e-4;
constexpr double instant_tolerance = 1e-8;

constexpr double step_growth = 2;
constexpr double longest_strides = 4; // A step that goes further is taken again.
constexpr int most_attempts = 25;

/// Splits the last two steps evenly, so that no sliver of a step is left.
double step_towards(double left, double step)
{
  return left <= step ? left : std::min(step, left / 2);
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

void pass_milestone(GridState &state, const GridMeasures &measures, const Model &model)
{
  const std::vector<double> depths = model.medium->interfaces();
  const bool has_more_ahead = (!depths.empty() && measures.depth < depths.back()) ||
                              (std::isfinite(model.thickness) && state.bottom_reached == 0);
  if (has_more_ahead || state.ledger.absorbed < 1.25 * state.milestone_absorbed || state.influx <= 0)
    return;
  state.milestone_change = std::max(std::abs(1 - state.milestone_radius / measures.radius),
                                    std::abs(1 - state.milestone_influx / state.influx));
  state.milestone_absorbed = state.ledger.absorbed;
  state.milestone_radius = measures.radius;
  state.milestone_influx = state.influx;
}
} // namespace

GridMarch::GridMarch(const GridProblem &problem, const Stops &stops, MPI_Comm communicator, PhaseTimes &times)
    : problem_(problem), stops_(stops), communicator_(communicator), times_(times)
{
  state_.ledger = first_ledger(problem, stops);
  state_.pump_state = problem.curves.front().saturated_state();
  state_.next_step = problem.needs_no_steps ? 0 : first_step();
}

double GridMarch::first_step() const
{
  return problem_.time_to_reach(2 * problem_.controls.stride * problem_.least_span);
}

void GridMarch::start_behind(const std::vector<Point> &front, double time, double liquid, double absorbed)
{
  state_.time = time;
  state_.ledger.absorbed = absorbed;
  state_.initial_liquid = liquid - absorbed;
  state_.next_step = state_.last_step = first_step();
  grid_ = wet_grid(problem_, pools_during(time, 0, 0, state_.ledger, problem_), front, liquid, communicator_);
  times_.lap(Phase::meshing);
  solution_ = solution_at(state_, grid_->field);
  state_.influx = solution_->flow.influx();
  state_.pump_state = solution_->flow.pump_state;
}

void GridMarch::restore(const GridState &state, double reach, const std::vector<StoredLeaf> &leaves)
{
  state_ = state;
  if (leaves.empty())
    return;
  grid_ = std::make_unique<Grid>(problem_, reach, communicator_, leaves);
  solution_ = solution_at(state_, grid_->field);
}

GridSolution GridMarch::solution_at(const GridState &state, const Field &field, Core core) const
{
  GridSolution solution;
  solution.field = field;
  const Cells &cells = *field.cells;
  const std::vector<double> saturations = field.saturations();
  solution.reach = grid_->reach();
  solution.measures = measure(cells, saturations, problem_);
  solution.contrast = largest_contrast(cells, saturations, *problem_.model.medium);
  solution.n_cells = sum_over_ranks(cells.n_owned(), communicator_);

  // The pools are those just before, so that a drop which lands now, or a jump in a formula, does not count
  // yet.
  GridStep &instant = solution.instant;
  instant.length = instant_share * state.last_step;
  instant.pools = pools_during((1 - 1e-10) * state.time, 0, 0, state.ledger, problem_);
  instant.inlets = inlets_of(instant.pools, cells, problem_);
  instant.is_instant = true;
  instant.cell_height = span_of(solution.measures, problem_) / problem_.controls.in_bulk;
  solution.flow =
      solve_step(cells, problem_, field.contents, instant, state.pump_state, instant_tolerance, core, times_);

  if (!problem_.three_dimensional) {
    std::vector<double> rates(cells.n_owned());
    for (int i = 0; i < cells.n_owned(); ++i)
      rates[i] = (solution.flow.means[i].saturation - saturations[i]) / instant.length;
    solution.meridian = meridian_of(cells, saturations, rates, solution.measures, problem_.is_sharp());
  }
  times_.lap(Phase::front);
  return solution;
}

void GridMarch::accept(const StepAttempt &attempt, const GridState &start, double end_time, double next_step)
{
  Field field = grid_->field; // The grid's stays that of the start until nothing can fail.
  const Cells &cells = *field.cells;
  for (int i = 0; i < cells.n_owned(); ++i) {
    Contents &contents = field.contents[i];
    const Wetness end = problem_.curves[cells.held[i].layer].at(contents.state).value;
    contents = {end.saturation * cells.held[i].pores, end.relative_permeability,
                attempt.end().means[i].potential, contents.state};
  }

  GridState state = start;
  state.time = end_time;
  state.ledger = attempt.ledger();
  state.evaporated += attempt.step().length * attempt.end().evaporation;
  state.pump_state = attempt.end().pump_state;
  state.last_step = attempt.step().length;
  state.next_step = next_step;
  state.steps += 1;
  state.is_smooth = state.ledger.gone_at == start.ledger.gone_at;

  GridSolution solution = solution_at(state, field, attempt.core());
  solution.linear_steps = attempt.end().linear_steps;
  state.influx = solution.flow.influx();
  watch_bottom(state, solution_ ? solution_->measures.greatest_depth : 0, solution.measures.greatest_depth,
               problem_.model.thickness);
  pass_milestone(state, solution.measures, problem_.model);
  if (problem_.pattern && state.ledger.absorbed >= (1 - 1e-12) * stops_.capacity)
    state.time = *std::max_element(state.ledger.gone_at.begin(), state.ledger.gone_at.end());
  grid_->field = std::move(field);
  state_ = std::move(state);
  solution_ = std::move(solution);
}

void GridMarch::solve_from_dry(double until)
{
  solution_.reset(); // It is written already, and its memory is needed.
  grid_.reset();
  const double guess = std::min(until, problem_.time_to_reach(depth_at_stop(problem_, stops_)));
  const GridState start;
  grid_ = dry_grid(problem_, pools_during(0, guess, 0, start.ledger, problem_), problem_.reach(guess),
                   communicator_);
  const StepAttempt attempt(*grid_, problem_, stops_, start, times_, guess, until);
  accept(attempt, start, attempt.step().length, 0);
}

void GridMarch::take_step(double until)
{
  const double event = next_event(state_.time, problem_);
  const double end = event < (1 - 1e-12) * until ? event : until;
  const double left = end - state_.time;
  GridState start = state_;
  const auto followed = [&](double step) {
    return step_for_supply(start.time, step, start.influx, start.ledger, problem_);
  };
  double wanted = std::min(start.next_step, problem_.largest_step);
  double step = followed(step_towards(left, wanted));
  const std::vector<Pool> pools = pools_during(start.time, step, start.influx, start.ledger, problem_);
  if (!grid_)
    grid_ = dry_grid(problem_, pools, problem_.least_span, communicator_);
  follow_front(*grid_, pools, problem_);
  times_.lap(Phase::meshing);

  // Without pools, and with nothing to move the liquid, any step is exact.
  const Model &model = problem_.model;
  const bool rests =
      problem_.is_sharp() && model.gravity == 0 && model.evaporation == 0 && problem_.curves.size() == 1;
  if (problem_.pattern && pools.empty() && (rests || start.ledger.absorbed == 0))
    step = left;

  std::string cause;
  for (int count = 0; count < most_attempts && step > 1e-13 * start.time; ++count) {
    start.is_smooth = start.is_smooth && step < 3 * start.last_step && step > start.last_step / 100;
    try {
      const StepAttempt attempt(*grid_, problem_, stops_, start, times_, step, step);
      const double length = attempt.step().length;
      const double strides =
          distance_moved(*grid_->field.cells, grid_->field.saturations(), attempt.saturations()) /
          (problem_.controls.stride * span_of(attempt.measures(), problem_));
      if (strides <= longest_strides || count > 3) {
        // A step that was cut short by an output time says little about the next one.
        const double allowed = step == left ? std::max(wanted, step_growth * length) : step_growth * step;
        const double next = std::min(allowed, length / std::max(strides, 1e-9));
        const bool has_supply_changed = length == left && event <= (1 + 1e-12) * end;
        accept(attempt, start, length == left ? end : start.time + length,
               has_supply_changed ? std::min(next, first_step()) : next);
        state_.is_smooth = state_.is_smooth && !has_supply_changed;
        return;
      }
      wanted = step = length / strides;
    } catch (const StageFailure &failure) {
      cause = failure.what();
      wanted = step /= 4;
    }
    const std::vector<double> saturations = grid_->field.saturations();
    for (int i = 0; i < grid_->field.cells->n_owned(); ++i)
      grid_->field.contents[i].state =
          problem_.curves[grid_->field.cells->held[i].layer].state_holding(saturations[i]);
  }
  throw RunFailure("the time step has collapsed, because " +
                   (cause.empty() ? "the reservoir changes too fast to follow" : cause));
}

void GridMarch::advance(double until)
{
  if (problem_.needs_no_steps)
    solve_from_dry(until);
  else
    take_step(until);
}

std::optional<std::string> GridMarch::stop_reason() const
{
  const GridMeasures measures = solution_ ? solution_->measures : GridMeasures();
  if (auto limit = stops_.reached({measures.depth, measures.wetted_volume, state_.ledger.absorbed}, 1e-8))
    return problem_.pattern && state_.ledger.absorbed >= (1 - 1e-8) * stops_.capacity
               ? "every drop is absorbed"
               : limit;
  if (state_.milestone_change < stops_.steady_tolerance)
    return "the contact line and the influx are steady";
  if (std::abs(state_.influx) * state_.time < stops_.steady_tolerance * state_.ledger.absorbed)
    return "the flow has stopped";
  return std::nullopt;
}
} // namespace imbibe
