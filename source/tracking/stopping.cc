#include <imbibe/front/measures.h>
#include <imbibe/tracking/stopping.h>

namespace imbibe
{
Extent extent_of(const State &state, const Front &front)
{
  return {front.depth(), wetted_volume(front), state.absorbed};
}

void pass_milestone(State &state, const Stage &stage, double steady_tolerance)
{
  const Milestone last = state.milestone;
  Milestone now{wetted_volume(stage.front), stage.front.radius(), stage.flow.influx, false};
  if (now.volume < 1.25 * last.volume)
    return;
  now.was_steady = std::abs(now.radius - last.radius) < steady_tolerance * now.radius &&
                   std::abs(now.influx - last.influx) < steady_tolerance * now.influx;
  state.milestone = now;
}

std::optional<std::string> stop_reason(const State &state, const Stage &stage, const Stops &stops)
{
  if (auto limit = stops.reached(extent_of(state, stage.front), landing_tolerance))
    return limit;
  if (stops.steady_tolerance > 0 && state.milestone.was_steady)
    return "the contact line and the influx are steady";
  if (std::abs(stage.flow.influx) * state.time < stops.steady_tolerance * state.absorbed)
    return "the flow has stopped";
  return std::nullopt;
}
} // namespace imbibe
