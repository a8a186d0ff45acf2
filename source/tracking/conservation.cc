#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/time_rule.h>

namespace imbibe
{
double liquid_volume(const Front &front, const Medium &medium)
{
  return integrate_along(front,
                         [&](Point x, Point dx) { return -2 * pi * x.r * medium.pore_depth(x) * dx.r; });
}

std::optional<BalanceTerms> balance_law(const Front &front, Supply supply, const Model &model)
{
  if (!model.reservoir->is_steady() || !model.medium->is_uniform() || !model.front_law->is_constant() ||
      model.inertia.number > 0)
    return std::nullopt;
  BalanceTerms terms = balance_terms(front, supply.radius, model.gravity);
  terms.source += 2 * pi * supply.radius * supply.pressure;
  return terms;
}

void account_for_step(State &state, const Stage &before, const Stage &after, const StepControls &controls)
{
  const TimeRule rule = time_rule(state.time - state.last_step, state.time, state.expected_liquid,
                                  before.flow.influx, controls);
  state.expected_liquid += rule.first * before.flow.influx + rule.second * after.flow.influx;
  for (const Stage *stage : {&before, &after})
    state.expected_content += state.last_step / 2 * stage->balance.value_or(BalanceTerms()).source;
}

Defects conservation_defects(const State &state, const Stage &stage, const Model &model)
{
  Defects defects{1 - state.expected_liquid / liquid_volume(stage.front, *model.medium), std::nullopt};
  if (stage.balance)
    defects.balance = 1 - state.expected_content / stage.balance->content;
  return defects;
}
} // namespace imbibe
