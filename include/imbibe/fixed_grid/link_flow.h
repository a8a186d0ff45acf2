#pragma once

#include <imbibe/fixed_grid/cells.h>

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

/// Within one material. Gravity takes the permeability from upstream. In a fringe that would be of first
/// order, so there it takes the mean as far as diffusion keeps the scheme monotone.
inline LinkFlow flow_within(double conductance, double fall, const Wetness &from, const Wetness &to,
                            bool is_sharp)
{
  const double diffusion = conductance * (from.potential - to.potential);
  const double excess = fall * (from.permeability - to.permeability) / 2;
  if (is_sharp || diffusion * excess <= 0)
    return {diffusion + fall * from.permeability, conductance, -conductance, fall};
  const double share = diffusion / (diffusion + excess);
  const double by_potential = conductance * (1 - square(1 - share));
  return {diffusion + fall * from.permeability - share * excess, by_potential, -by_potential,
          fall * (1 - square(share) / 2), fall * square(share) / 2};
}

/// The half of a link that lies on one side of an interface.
struct HalfLink
{
  double conductance;
  double fall;
  const Retention &curve;
  const Wetness &cell;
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

/// Between materials with a fringe the pressure is always continuous.
LinkFlow flow_across_fringes(const HalfLink &from, const HalfLink &to);
} // namespace imbibe
