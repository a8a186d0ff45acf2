#include <imbibe/front/shapes.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/same_time.h>
#include <imbibe/tracking/conservation.h>

namespace imbibe
{
State with_front(State state, const Front &shape, const Model &model, const Numerics &numerics)
{
  const Supply supply = supply_in(state, model);
  const Front front = with_markers_for(shape, supply.radius, numerics.mesh);
  state.markers = front.markers();
  state.expected_liquid = liquid_volume(front, *model.medium);
  state.expected_content = balance_law(front, supply, model).value_or(BalanceTerms()).content;
  return state;
}

Record record_of(const State &state)
{
  Record saved = state.save();
  saved.set("sliver spacing", state.sliver_spacing);
  saved.set("expected liquid", state.expected_liquid);
  saved.set("expected content", state.expected_content);
  std::vector<double> markers;
  for (const Point marker : state.markers)
    markers.insert(markers.end(), {marker.r, marker.z});
  saved.set("markers", markers);
  return saved;
}

State restored(State start, const Record &saved)
{
  start.restore(saved);
  start.sliver_spacing = saved.number("sliver spacing");
  start.expected_liquid = saved.number("expected liquid");
  start.expected_content = saved.number("expected content");
  const std::vector<double> markers = saved.numbers("markers");
  start.markers.resize(markers.size() / 2);
  for (std::size_t i = 0; i < start.markers.size(); ++i)
    start.markers[i] = {markers[2 * i], markers[2 * i + 1]};
  return start;
}

Extent extent_of(const State &state, const Front &front)
{
  return {front.depth(), wetted_volume(front), state.absorbed};
}

Supply supply_in(const State &state, const Model &model)
{
  const Reservoir &reservoir = *model.reservoir;
  return reservoir.supply(
      {reservoir.jumps_at(state.time) ? just_before(state.time) : state.time, state.absorbed, state.own});
}

State initial_state(const Front &front, const Model &model, const Numerics &numerics)
{
  State state;
  state.own = model.reservoir->first_state.own;
  return with_front(state, front, model, numerics);
}

State early_state(double depth, const Model &model, const Numerics &numerics)
{
  const double time = early_time(model, depth);
  const double radius = model.reservoir->early_supply(time).radius;
  State state;
  state.time = time;
  state.own = model.reservoir->after(model.reservoir->first_state, time, {}).own;
  state = with_front(state, early_front(radius, depth, share_of_law(model, depth), model.stretch), model,
                     numerics);
  state.absorbed = state.expected_liquid;
  return state;
}
} // namespace imbibe
