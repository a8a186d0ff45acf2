#include <imbibe/errors.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/step_control.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
namespace
{
constexpr double safety = 0.85;
constexpr double largest_growth = 2;

/// Steps below this share of the time get nowhere, if they are the rule.
constexpr double crawling = 1e-7;
constexpr unsigned int most_crawling_steps = 300;

constexpr unsigned int most_retries = 100;

constexpr const char *too_fast = "the front changes too fast to follow";

/// No usable mesh leaves a defect this large.
constexpr double hopeless_defect = 0.02;

std::vector<Point> moved(std::vector<Point> markers, double step, const std::vector<Point> &velocities)
{
  for (std::size_t i = 0; i < markers.size(); ++i)
    markers[i] = markers[i] + step * velocities[i];
  return markers;
}

/// Below the capillary pressure, gas would enter the pores under a pump. The margin is for one that has
/// stopped.
void check_saturation(const Stage &stage)
{
  if (stage.supply.flow_rate && stage.supply.pressure < -1 - 1e-9)
    throw FrontBreakdown(
        "Reservoir/Flow rate is too small to keep the drawing area saturated against gravity");
}

/// What in the physics may lie behind a front that breaks down.
std::string likely_cause(const Stage &stage, const Model &model, const Numerics &numerics)
{
  constexpr double barely = 1.2;
  if (stage.supply.flow_rate && *stage.supply.flow_rate < barely * falling_influx(model))
    return ". Reservoir/Flow rate is nearly too small to keep the drawing area saturated against gravity";
  if (model.gravity > 0 && ill_posed_share(stage, model, numerics) > sliver_share)
    return ". The model is ill-posed here, as when the liquid peels away from the surface";
  return "";
}

/// The grid can go on where the front is at fault. It must not step over a pole in a formula.
[[noreturn]] void give_up(const std::string &cause, const std::string &likely, const Model &model)
{
  const std::string message = "the time step has collapsed, because " + cause + likely;
  if (!likely.empty() || (cause == too_fast && !model.reservoir->follows_formula()))
    throw FrontBreakdown(message);
  throw RunFailure(message);
}

/// Splits the last two steps evenly, so that no sliver of a step is left.
double end_of_step(double time, double step, double until)
{
  return until - time <= step ? until : time + std::min(step, (until - time) / 2);
}
} // namespace

Tracker::Tracker(Model model, Numerics numerics, const Stops &stops, State state, MPI_Comm communicator,
                 PhaseTimes &times)
    : model_(std::move(model)), numerics_(std::move(numerics)), stops_(stops), solver_(communicator),
      times_(times), state_(std::move(state)), stage_(solve(Front(state_.markers), state_))
{
  check_saturation(stage_);
}

Numerics Tracker::numerics_for(const State &state) const
{
  Numerics numerics = numerics_;
  numerics.mesh.contact_line_floor = state.sliver_spacing;
  return numerics;
}

Stage Tracker::solve(Front front, const State &state) const
{
  return solve_stage(std::move(front), supply_in(state, model_), model_, numerics_for(state), solver_,
                     times_);
}

Tracker::StepAttempt Tracker::heun_step(double end_time) const
{
  const TimeRule rule =
      time_rule(state_.time, end_time, stage_.front.depth(), stage_.tip_speed, numerics_.step);
  const Uptake uptake(state_, stage_.flow.influx, end_time, *model_.reservoir, numerics_.step);
  State state = state_;
  state.time = end_time;
  state.last_step = end_time - state_.time;

  const Motion first = marker_motion(stage_, model_, numerics_, rule.euler());
  state.absorbed = uptake.euler();
  const Stage euler = solve(Front(moved(state_.markers, rule.euler(), first.velocities)), state);

  Front heun(numerics_.step.linearly_implicit
                 ? moved(euler.front.markers(), 1, damped_correction(euler, first, rule, model_, numerics_))
                 : moved(moved(state_.markers, rule.first, first.velocities), rule.second,
                         marker_motion(euler, model_, numerics_, 0).velocities));
  state.absorbed = uptake.heun(euler.flow.influx);
  const double margin = step_margin(stage_, euler.front, heun, numerics_);
  return {std::move(state), std::move(heun), margin};
}

void Tracker::accept(StepAttempt attempt)
{
  State &state = attempt.state;
  state.sliver_spacing = sliver_spacing(stage_, model_, numerics_, state_.sliver_spacing, state.last_step);
  const bool has_landed = stops_.share_left(extent_of(state, attempt.front)) <= landing_tolerance;
  Stage stage = solve(
      has_landed ? attempt.front
                 : with_markers_for(attempt.front, supply_in(state, model_).radius, numerics_for(state).mesh),
      state);
  state.markers = stage.front.markers();
  ++state.steps;
  account_for_step(state, stage_, stage, numerics_.step);
  pass_milestone(state, stage, *model_.medium);

  check_saturation(stage);
  if (const Point normal = stage.front.normal(0); normal.r <= 0 && normal.z < 0)
    throw FrontBreakdown("the front thins to a film along the surface, which no mesh can follow");
  if (is_peeling(stage, model_, numerics_))
    throw FrontBreakdown("the liquid peels away from the surface, which a tracked front cannot follow");
  if (conservation_defects(state, stage, model_).largest() > hopeless_defect)
    throw FrontBreakdown("the front has stopped obeying the conservation laws, so it is no result");
  crawling_steps_ = state.last_step < crawling * state.time ? crawling_steps_ + 1 : 0;
  if (crawling_steps_ > most_crawling_steps)
    give_up(too_fast, "", model_);
  state_ = std::move(state);
  stage_ = std::move(stage);
  times_.lap(Phase::front);
}

void Tracker::advance(double until)
{
  auto [proposal, shortest, is_held_by_reservoir] = step_range(state_, stage_, model_, numerics_, until);
  const double left_before = stops_.share_left(extent_of(state_, stage_.front));
  double until_stop = until - state_.time;
  std::string cause = is_held_by_reservoir ? "the reservoir's formula changes too fast to follow" : too_fast;

  for (unsigned int rejected = 0; proposal >= shortest && rejected < most_retries; ++rejected) {
    const double end_time = std::min(end_of_step(state_.time, proposal, until),
                                     until_stop < until - state_.time ? state_.time + until_stop : until);
    const double step = end_time - state_.time;
    if (step <= 0)
      break;
    try {
      StepAttempt attempt = heun_step(end_time);
      const double left = stops_.share_left(extent_of(attempt.state, attempt.front));
      if (attempt.margin < 1)
        proposal = step * std::max(safety * attempt.margin, 0.25);
      else if (left < -landing_tolerance)
        until_stop = step * left_before / (left_before - left);
      else {
        // A step that was cut short says little about the next one.
        const double wanted = std::max(safety * attempt.margin * step, step < proposal / 2 ? proposal : 0);
        attempt.state.next_step = std::min(largest_growth * proposal, wanted);
        attempt.state.rejected_steps += rejected;
        return accept(std::move(attempt));
      }
    } catch (const StageFailure &failure) {
      cause = failure.what();
      proposal = step / 4;
    }
  }
  give_up(cause, is_held_by_reservoir ? "" : likely_cause(stage_, model_, numerics_), model_);
}
} // namespace imbibe
