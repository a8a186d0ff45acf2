#pragma once

#include <imbibe/model/retention.h>

namespace imbibe
{
/// The flow along a link, and its derivatives by the potential and the relative permeability at either end.
struct LinkFlow
{
  double value;
  double by_potential_from;
  double by_potential_to;
  double by_permeability_from;
  double by_permeability_to = 0;
};

/// Within one material. Gravity takes the permeability from upstream.
inline LinkFlow flow_within(double conductance, double fall, const Wetness &from, const Wetness &to)
{
  return {conductance * (from.potential - to.potential) + fall * from.relative_permeability, conductance,
          -conductance, fall};
}

/// The half of a link that lies on one side of an interface.
struct HalfLink
{
  double conductance;
  double fall;
  const Retention &curve;
  const Wetness &cell;
  double stretch = 1; ///< Of the curve's pressures and potentials; see CurveHistories.
};

/// Between sharp materials the pressure is continuous, unless a side's potential would have to fall below 0
/// for it.
enum class Junction : char {
  joined,   ///< Both sides are saturated.
  entering, ///< The downstream side is at its entry pressure.
  barred,   ///< It is too coarse to be entered.
  starved   ///< It would draw more than the upstream side can give.
};

Junction junction_of(const HalfLink &from, const HalfLink &to);
LinkFlow flow_across(const HalfLink &from, const HalfLink &to, Junction junction);

/// Between materials with retention curves the pressure is always continuous.
LinkFlow flow_across_unsaturated(const HalfLink &from, const HalfLink &to);
} // namespace imbibe
