#include <imbibe/fixed_grid/richards/link_flow.h>
#include <imbibe/numerics.h>

namespace imbibe
{
LinkFlow flow_across(const HalfLink &from, const HalfLink &to, Junction junction)
{
  const double most = from.conductance * from.cell.potential + from.fall * from.cell.relative_permeability;
  const double at_entry =
      most - from.conductance * (to.curve.initial_pressure() - from.curve.initial_pressure());
  const double least = -to.conductance * to.cell.potential;
  const double share = to.conductance / (from.conductance + to.conductance);
  switch (junction) {
  case Junction::joined:
    return {share * at_entry + (1 - share) * (least + to.fall), share * from.conductance,
            -share * from.conductance, share * from.fall};
  case Junction::entering:
    return {at_entry, from.conductance, 0, from.fall};
  case Junction::barred:
    return {least, 0, -to.conductance, 0};
  case Junction::starved:
    break;
  }
  return {most, from.conductance, 0, from.fall};
}

Junction junction_of(const HalfLink &from, const HalfLink &to)
{
  const auto flow = [&](Junction junction) { return flow_across(from, to, junction).value; };
  const Junction open =
      flow(Junction::entering) < flow(Junction::joined) ? Junction::entering : Junction::joined;
  if (flow(open) < flow(Junction::barred))
    return Junction::barred;
  return flow(open) > flow(Junction::starved) ? Junction::starved : open;
}

LinkFlow flow_across_unsaturated(const HalfLink &from, const HalfLink &to)
{
  // The unknown is the downstream side's state at the interface, in which none of that side's curves is
  // steep.
  const auto arriving = [&](double state) {
    const double pressure = to.curve.pressure(state) * to.stretch / from.stretch;
    const double potential = from.stretch * from.curve.at(from.curve.state_at(pressure)).value.potential;
    return from.conductance * (from.cell.potential - potential) + from.fall * from.cell.relative_permeability;
  };
  const auto leaving = [&](double state) {
    const Wetness side = to.curve.at(state).value;
    return to.conductance * (to.stretch * side.potential - to.cell.potential) +
           to.fall * side.relative_permeability;
  };
  const auto surplus = [&](double state) { return arriving(state) - leaving(state); };
  if (surplus(0) <= 0)
    return {arriving(0), from.conductance, 0, from.fall};
  const double high = to.curve.saturated_state() + to.cell.potential + std::abs(arriving(0)) / to.conductance;
  const double state = find_root(surplus, 0., 2 * high);

  const double nudge = 1e-7 * state + 1e-300;
  const double stiffness_from = arriving(state) - arriving(state + nudge);
  const double stiffness_to = leaving(state + nudge) - leaving(state);
  const double share =
      stiffness_from + stiffness_to > 0 ? stiffness_to / (stiffness_from + stiffness_to) : 0.5;
  return {share * arriving(state) + (1 - share) * leaving(state), share * from.conductance,
          -(1 - share) * to.conductance, share * from.fall};
}
} // namespace imbibe
