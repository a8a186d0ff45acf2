#include <imbibe/errors.h>
#include <imbibe/front/measures.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/step_control.h>
#include <imbibe/tracking/tracker.h>

#include <algorithm>

namespace imbibe
{
namespace
{
constexpr double safety = 0.85;
constexpr double largest_growth = 2;

/// A step this far below the stable one means that the front itself has broken down.
constexpr double collapsed_share = 1e-5;

/// No usable mesh leaves a defect this large.
constexpr double hopeless_defect = 0.02;

std::vector<Point> moved(std::vector<Point> markers, double step, const std::vector<Point> &velocities)
{
  for (std::size_t i = 0; i < markers.size(); ++i)
    markers[i] = markers[i] + step * velocities[i];
  return markers;
}

/// Splits the last two steps evenly, so that no sliver of a step is left.
double end_of_step(double time, double step, double until)
{
  return until - time <= step ? until : time + std::min(step, (until - time) / 2);
}
} // namespace

Defects conservation_defects(const State &state, const Stage &stage, const Model &model)
{
  return {1 - state.expected_volume / wetted_volume(stage.front),
          1 - state.expected_content /
                  balance_terms(stage.front, stage.drawing_radius, model.gravity).content};
}

State initial_state(const Front &front, const Model &model, const Numerics &numerics)
{
  const Front start = with_markers_for(front, model.drawing_radius, numerics.mesh);
  State state;
  state.markers = start.markers();
  state.expected_volume = wetted_volume(start);
  state.expected_content = balance_terms(start, model.drawing_radius, model.gravity).content;
  return state;
}

Tracker::Tracker(Model model, const Numerics &numerics, State state, MPI_Comm communicator, PhaseTimes &times)
    : model_(std::move(model)), numerics_(numerics), communicator_(communicator), times_(times),
      state_(std::move(state)), stage_(solve(Front(state_.markers), state_))
{}

Numerics Tracker::numerics_for(const State &state) const
{
  Numerics numerics = numerics_;
  numerics.mesh.contact_line_floor = state.sliver_spacing;
  return numerics;
}

Stage Tracker::solve(Front front, const State &state) const
{
  return solve_stage(std::move(front), model_, numerics_for(state), communicator_, times_);
}

std::optional<Tracker::Step> Tracker::attempt(double end_time, const std::vector<Point> &velocities,
                                              double &margin) const
{
  const double step = end_time - state_.time;
  const Stage trial = solve(Front(moved(state_.markers, step, velocities)), state_);
  const Front heun(moved(moved(state_.markers, step / 2, velocities), step / 2, marker_velocities(trial)));
  margin = step_margin(stage_, trial.front, heun, numerics_.step);
  if (margin < 1)
    return std::nullopt;

  State state = state_;
  state.sliver_spacing = sliver_spacing(stage_, model_, state_.sliver_spacing, step);
  Step next{state, solve(with_markers_for(heun, model_.drawing_radius, numerics_for(state).mesh), state)};
  const double absorbed = step / 2 * (stage_.flow.influx + trial.flow.influx);
  const auto source = [&](const Stage &stage) {
    return balance_terms(stage.front, stage.drawing_radius, model_.gravity).source;
  };
  next.state.time = end_time;
  next.state.markers = next.stage.front.markers();
  next.state.absorbed += absorbed;
  next.state.expected_volume += step / 2 * (stage_.flow.influx + next.stage.flow.influx);
  next.state.expected_content += step / 2 * (source(stage_) + source(next.stage));
  next.state.last_step = step;
  ++next.state.steps;
  return next;
}

void Tracker::check_trustworthy(const Step &step) const
{
  if (is_peeling(step.stage, model_))
    throw RunFailure("the liquid peels away from the surface, which the model cannot follow");
  if (conservation_defects(step.state, step.stage, model_).largest() > hopeless_defect)
    throw RunFailure("the front has stopped obeying the conservation laws, so it is no result");
}

void Tracker::advance(double until)
{
  const std::vector<Point> velocities = marker_velocities(stage_);
  const double stable = stable_step(stage_, velocities, model_, numerics_.step);
  double proposal = std::min(stable, state_.next_step > 0 ? state_.next_step : stable / 10);
  std::string cause = "the front changes too fast to follow";

  for (unsigned int rejected = 0;; ++rejected) {
    const double end_time = end_of_step(state_.time, proposal, until);
    const double step = end_time - state_.time;
    if (step <= 0 || proposal < collapsed_share * std::min(stable, until - state_.time))
      throw RunFailure("the time step has collapsed, because " + cause);
    double margin = 0;
    try {
      if (std::optional<Step> next = attempt(end_time, velocities, margin)) {
        check_trustworthy(*next);
        // A step cut short by an output time says little about the next one.
        next->state.next_step = std::min(
            largest_growth * proposal, std::max(safety * margin * step, step < proposal / 2 ? proposal : 0));
        next->state.rejected_steps += rejected;
        state_ = std::move(next->state);
        stage_ = std::move(next->stage);
        times_.lap(Phase::front);
        return;
      }
    } catch (const StageFailure &failure) {
      cause = failure.what();
      margin = 0;
    }
    proposal = step * std::max(safety * margin, 0.25);
  }
}
} // namespace imbibe
