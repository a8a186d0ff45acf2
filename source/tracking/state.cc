#include <imbibe/front/shapes.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/model/flat_front.h>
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

Supply supply_in(const State &state, const Model &model)
{
  const Reservoir &reservoir = *model.reservoir;
  return {reservoir.radius(state.time, state.absorbed), reservoir.pressure(state.time),
          reservoir.is_pump() ? std::optional(reservoir.flow_rate(state.time)) : std::nullopt};
}

State initial_state(const Front &front, const Model &model, const Numerics &numerics)
{
  return with_front({}, front, model, numerics);
}

State early_state(double depth, const Model &model, const Numerics &numerics)
{
  State state;
  state.time = early_time(model, depth);
  const double radius = model.reservoir->radius(state.time, 0);
  state = with_front(state, early_front(radius, depth, share_of_law(model, depth), model.stretch), model,
                     numerics);
  state.absorbed = state.expected_liquid;
  return state;
}
} // namespace imbibe
