#include <imbibe/model/retention.h>
#include <imbibe/numerics.h>

#include <utility>

namespace imbibe
{
Retention Retention::sharp(double suction)
{
  return Retention({{-suction, {0, 0, 0}}, {-suction, {1, 0, 1}}});
}

Retention::Retention(std::vector<Knot> knots) : knots_(std::move(knots)), slopes_(knots_.size(), {0, 1, 0})
{
  const auto of_knots = [&](const auto &value_at) {
    std::vector<double> values(knots_.size());
    std::transform(knots_.begin(), knots_.end(), values.begin(), value_at);
    return Intervals(std::move(values));
  };
  states_ = of_knots([](const Knot &knot) {
    return knot.wetness.potential + (knot.wetness.saturation + knot.wetness.relative_permeability) / 2;
  });
  pressures_ = of_knots([](const Knot &knot) { return knot.pressure; });
  potentials_ = of_knots([](const Knot &knot) { return knot.wetness.potential; });
  for (std::size_t i = 0; i + 1 < knots_.size(); ++i)
    for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
      slopes_[i].*part =
          (knots_[i + 1].wetness.*part - knots_[i].wetness.*part) * (1 / (states_[i + 1] - states_[i]));
  deficits_.resize(knots_.size());
  for (std::size_t i = knots_.size() - 1; i-- > 0;)
    deficits_[i] =
        deficits_[i + 1] + (knots_[i + 1].pressure - knots_[i].pressure) *
                               (1 - (knots_[i].wetness.saturation + knots_[i + 1].wetness.saturation) / 2);
}

double Retention::pressure(double state) const
{
  if (state >= states_.back())
    return knots_.back().pressure + (state - states_.back());
  const std::size_t i = states_.of(state);
  const double share = (std::max(state, 0.) - states_[i]) / (states_[i + 1] - states_[i]);
  return knots_[i].pressure + share * (knots_[i + 1].pressure - knots_[i].pressure);
}

double Retention::state_at(double pressure) const
{
  if (pressure >= knots_.back().pressure)
    return states_.back() + (pressure - knots_.back().pressure);
  if (pressure <= knots_.front().pressure)
    return 0;
  const std::size_t i = pressures_.of(pressure);
  const double share = (pressure - pressures_[i]) / (pressures_[i + 1] - pressures_[i]);
  return states_[i] + share * (states_[i + 1] - states_[i]);
}

double Retention::state_holding(double saturation) const
{
  if (saturation <= 0 || saturation >= 1)
    return saturation <= 0 ? 0 : states_.back();
  const auto above = std::partition_point(
      knots_.begin(), knots_.end(), [&](const Knot &knot) { return knot.wetness.saturation < saturation; });
  const std::size_t i = above - knots_.begin() - 1;
  const double below = knots_[i].wetness.saturation;
  return states_[i] +
         (saturation - below) / (above->wetness.saturation - below) * (states_[i + 1] - states_[i]);
}

double Retention::state_with(double potential) const
{
  if (potential >= potentials_.back())
    return states_.back() + (potential - potentials_.back());
  const std::size_t i = potentials_.of(potential);
  return states_[i] +
         (potential - potentials_[i]) / (potentials_[i + 1] - potentials_[i]) * (states_[i + 1] - states_[i]);
}

double Retention::mean_saturation(double low, double high) const
{
  const auto deficit_above = [&](double pressure) {
    if (pressure >= knots_.back().pressure)
      return 0.;
    const double state = state_at(pressure);
    const std::size_t next = states_.of(state) + 1;
    return deficits_[next] + (knots_[next].pressure - pressure) *
                                 (1 - (at(state).value.saturation + knots_[next].wetness.saturation) / 2);
  };
  return 1 - (deficit_above(low) - deficit_above(high)) / (high - low);
}

double Retention::permeability_below_slope(double slope) const
{
  const auto steep = std::adjacent_find(knots_.begin(), knots_.end(), [&](const Knot &low, const Knot &high) {
    return (high.wetness.relative_permeability - low.wetness.relative_permeability) / slope >
           high.wetness.potential - low.wetness.potential;
  });
  return (steep == knots_.end() ? knots_.back() : *steep).wetness.relative_permeability;
}

/// Philip and Knight's iteration for F, the flux where the saturation is S over that at the surface:
/// F(S) is the integral of min(S, s) / F(s) dw(s) over that of s / F(s) dw(s), and the latter is half the
/// square sought.
double Retention::sorptivity(double pressure) const
{
  constexpr int pieces = 2000;
  constexpr int most_iterations = 20;
  constexpr double tolerance = 1e-7;
  const double source = state_at(pressure);
  std::vector<double> saturations(pieces);
  std::vector<double> rises(pieces); // of the potential
  Wetness low = at(0).value;
  for (int i = 0; i < pieces; ++i) {
    const Wetness high = at(source * (i + 1) / pieces).value;
    saturations[i] = (low.saturation + high.saturation) / 2;
    rises[i] = high.potential - std::exchange(low, high).potential;
  }
  std::vector<double> fluxes(pieces, 1);
  double whole = 0;
  std::vector<double> above(pieces + 1);
  for (int iteration = 0; iteration < most_iterations && source > 0; ++iteration) {
    for (int i = pieces; i-- > 0;)
      above[i] = above[i + 1] + rises[i] / fluxes[i];
    const double last = std::exchange(whole, 0);
    for (int i = 0; i < pieces; ++i) {
      whole += saturations[i] * rises[i] / fluxes[i];
      fluxes[i] = whole + saturations[i] * above[i + 1];
    }
    if (std::abs(whole - last) < tolerance * whole)
      break;
    for (double &flux : fluxes)
      flux = std::max(flux / whole, 1e-12);
  }
  return std::sqrt(2 * whole);
}

double stopped_at_kinks(double state, double next, double saturated)
{
  constexpr double just_past = 1e-10;
  if (state < saturated && next >= saturated)
    return std::min(next, saturated + just_past);
  if (state >= saturated && next < saturated)
    return std::max(next, (1 - just_past) * saturated);
  return state > 0 && next < 0 ? 0 : next;
}

} // namespace imbibe
