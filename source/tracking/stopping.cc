#include <imbibe/front/measures.h>
#include <imbibe/tracking/stopping.h>

namespace imbibe
{
Extent extent_of(const State &state, const Front &front)
{
  return {front.depth(), wetted_volume(front), state.absorbed};
}

void pass_milestone(State &state, const Stage &stage, const Medium &medium)
{
  if (const std::vector<double> depths = medium.interfaces();
      !depths.empty() && stage.front.depth() < depths.back())
    return;
  const Milestone last = state.milestone;
  Milestone now{wetted_volume(stage.front), stage.front.radius(), stage.flow.influx};
  if (now.volume < 1.25 * last.volume)
    return;
  if (now.influx > 0)
    now.change = std::max(std::abs(1 - last.radius / now.radius), std::abs(1 - last.influx / now.influx));
  state.milestone = now;
}

std::optional<std::string> stop_reason(const State &state, const Stage &stage, const Stops &stops)
{
  if (auto limit = stops.reached(extent_of(state, stage.front), landing_tolerance))
    return limit;
  if (state.milestone.change < stops.steady_tolerance)
    return "the contact line and the influx are steady";
  if (std::abs(stage.flow.influx) * state.time < stops.steady_tolerance * state.absorbed)
    return "the flow has stopped";
  return std::nullopt;
}
} // namespace imbibe
