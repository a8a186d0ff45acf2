#include <imbibe/errors.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/mesh/sizes.h>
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

/// With hysteresis nothing recedes at the wetting pressure, and the pores stay full down to the drying one.
void check_nothing_drains(const Stage &stage, const Model &model)
{
  constexpr double noise = 0.05; // of the largest speed
  if (!model.soil.hysteresis.exists())
    return;
  const auto [slowest, fastest] = std::minmax_element(stage.speed.begin(), stage.speed.end());
  const Medium &medium = *model.medium;
  const std::vector<double> suctions = medium.layer_suctions();
  bool drains = *slowest < -noise * *fastest;
  for (std::size_t node = 0; node < stage.mesh.nodes.size(); ++node) {
    const std::size_t layer = medium.layer_at(stage.mesh.nodes[node]);
    drains = drains ||
             stage.flow.pressure[node] < -(1 + noise) * model.soil.hysteresis.ratios[layer] * suctions[layer];
  }
  if (drains)
    throw FrontBreakdown(FrontBreakdown::would_recede);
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
[[noreturn]] void collapse(const std::string &cause, const std::string &likely, const Model &model)
{
  const std::string message = "the time step has collapsed, because " + cause + likely;
  if (!likely.empty() || cause == edge_is_met ||
      (cause == too_fast && model.reservoir->course != Course::by_formula))
    throw FrontBreakdown(message);
  throw RunFailure(message);
}
} // namespace

Tracker::Tracker(Model model, Numerics numerics, const Stops &stops, State state, MPI_Comm communicator,
                 PhaseTimes &times)
    : Stepper(std::move(model), stops), numerics_(std::move(numerics)), solver_(communicator), times_(times),
      state_(std::move(state)), stage_(solve(Front(state_.markers), state_))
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
  const auto having_drawn = [&](double volume) {
    State state = state_;
    state.move_on(*model_.reservoir, end_time, {{volume}});
    return state;
  };

  const Motion first = marker_motion(stage_, model_, numerics_, rule.euler());

  const Stage euler =
      solve(Front(moved(state_.markers, rule.euler(), first.velocities)), having_drawn(uptake.euler()));

  Front heun(numerics_.step.linearly_implicit
                 ? moved(euler.front.markers(), 1, damped_correction(euler, first, rule, model_, numerics_))
                 : moved(moved(state_.markers, rule.first, first.velocities), rule.second,
                         marker_motion(euler, model_, numerics_, 0).velocities));

  const double margin = step_margin(stage_, euler.front, heun, numerics_);
  return {having_drawn(uptake.heun(euler.flow.influx)), std::move(heun), margin};
}

void Tracker::accept(StepAttempt end)
{
  State &state = end.state;
  state.sliver_spacing = sliver_spacing(stage_, model_, numerics_, state_.sliver_spacing, state.last_step);
  const bool has_landed = stops_.share_left(extent_of(state, end.front)) <= landing_tolerance;
  Stage stage = solve(
      has_landed ? end.front
                 : with_markers_for(end.front, supply_in(state, model_).radius, numerics_for(state).mesh),
      state);
  state.markers = stage.front.markers();
  ++state.steps;
  account_for_step(state, stage_, stage, numerics_.step);
  state.pass_milestone({state.expected_liquid, stage.front.radius(), stage.flow.influx}, stage.front.depth(),
                       *model_.medium);

  check_saturation(stage);
  check_nothing_drains(stage, model_);
  if (const Point normal = stage.front.normal(0); normal.r <= 0 && normal.z < 0)
    throw FrontBreakdown("the front thins to a film along the surface, which no mesh can follow");
  if (is_peeling(stage, model_, numerics_))
    throw FrontBreakdown("the liquid peels away from the surface, which a tracked front cannot follow");
  if (conservation_defects(state, stage, model_).largest() > hopeless_defect)
    throw FrontBreakdown("the front has stopped obeying the conservation laws, so it is no result");
  crawling_steps_ = state.last_step < crawling * state.time ? crawling_steps_ + 1 : 0;
  if (crawling_steps_ > most_crawling_steps)
    collapse(too_fast, "", model_);
  state_ = std::move(state);
  stage_ = std::move(stage);
  times_.lap(Phase::front);
}

Stepper::Step Tracker::plan_step(double left)
{
  if (model_.reservoir->jumps_at(state_.time)) {
    const Supply supply = model_.reservoir->supply(state_);
    if (supply.radius >= stage_.front.radius())
      throw FrontBreakdown("the drawing area has jumped past the contact line");
    stage_ = solve_stage(stage_.front, supply, model_, numerics_for(state_), solver_, times_);
    check_nothing_drains(stage_, model_);
  }
  const StepRange range = step_range(state_, stage_, model_, numerics_, left);
  is_held_by_formula_ = range.is_held_by_formula;
  return {range.proposal, step_towards(left, range.proposal), range.shortest};
}

std::optional<double> Tracker::attempt(const Step &step)
{
  StepAttempt end = heun_step(step.end_time);
  if (end.margin < 1)
    return end.state.last_step * std::max(safety * end.margin, 0.25);
  const auto to_stop = [&] { return approach_to(stops_, extent(), extent_of(end.state, end.front)); };
  land(step.length, step.length, to_stop(), [&](double length) {
    end = heun_step(state_.time + length);
    return to_stop();
  });

  // A step that was cut short says little about the next one.
  const double length = end.state.last_step;
  const double wanted = std::max(safety * end.margin * length, length < step.wanted / 2 ? step.wanted : 0);
  end.state.next_step = std::min(largest_growth * step.wanted, wanted);
  end.state.rejected_steps += step.rejected;
  accept(std::move(end));
  return std::nullopt;
}

void Tracker::give_up(const std::string &cause) const
{
  if (is_held_by_formula_)
    collapse(cause.empty() ? "the reservoir's formula changes too fast to follow" : cause, "", model_);
  collapse(cause.empty() ? too_fast : cause, likely_cause(stage_, model_, numerics_), model_);
}
} // namespace imbibe
