#include <imbibe/model/retention.h>
#include <imbibe/numerics.h>

#include <utility>

namespace imbibe
{
Retention Retention::sharp(double suction)
{
  return Retention({{-suction, {0, 0, 0}}, {-suction, {1, 0, 1}}});
}

Retention::Retention(const std::vector<Knot> &knots)
    : wetnesses_(knots.size()), slopes_(knots.size(), {0, 1, 0})
{
  std::transform(knots.begin(), knots.end(), wetnesses_.begin(),
                 [](const Knot &knot) { return knot.wetness; });
  const auto of_knots = [&](const auto &value_at) {
    std::vector<double> values(knots.size());
    std::transform(knots.begin(), knots.end(), values.begin(), value_at);
    return Intervals(std::move(values));
  };
  states_ = of_knots([](const Knot &knot) {
    return knot.wetness.potential + (knot.wetness.saturation + knot.wetness.relative_permeability) / 2;
  });
  pressures_ = of_knots([](const Knot &knot) { return knot.pressure; });
  potentials_ = of_knots([](const Knot &knot) { return knot.wetness.potential; });
  for (std::size_t i = 0; i + 1 < wetnesses_.size(); ++i)
    for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
      slopes_[i].*part =
          (wetnesses_[i + 1].*part - wetnesses_[i].*part) * (1 / (states_[i + 1] - states_[i]));
  deficits_.resize(wetnesses_.size());
  for (std::size_t i = wetnesses_.size() - 1; i-- > 0;)
    deficits_[i] = deficits_[i + 1] + (pressures_[i + 1] - pressures_[i]) *
                                          (1 - (wetnesses_[i].saturation + wetnesses_[i + 1].saturation) / 2);
}

double Retention::pressure(double state) const
{
  if (state >= states_.back())
    return pressures_.back() + (state - states_.back());
  const std::size_t i = states_.of(state);
  const double share = (std::max(state, 0.) - states_[i]) / (states_[i + 1] - states_[i]);
  return pressures_[i] + share * (pressures_[i + 1] - pressures_[i]);
}

double Retention::state_at(double pressure) const
{
  if (pressure >= pressures_.back())
    return states_.back() + (pressure - pressures_.back());
  if (pressure <= pressures_.front())
    return 0;
  const std::size_t i = pressures_.of(pressure);
  const double share = (pressure - pressures_[i]) / (pressures_[i + 1] - pressures_[i]);
  return states_[i] + share * (states_[i + 1] - states_[i]);
}

double Retention::state_holding(double saturation) const
{
  if (saturation <= 0 || saturation >= 1)
    return saturation <= 0 ? 0 : states_.back();
  const auto above = std::partition_point(wetnesses_.begin(), wetnesses_.end(),
                                          [&](const Wetness &knot) { return knot.saturation < saturation; });
  const std::size_t i = above - wetnesses_.begin() - 1;
  const double below = wetnesses_[i].saturation;
  return states_[i] + (saturation - below) / (above->saturation - below) * (states_[i + 1] - states_[i]);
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
    if (pressure >= pressures_.back())
      return 0.;
    const double state = state_at(pressure);
    const std::size_t next = states_.of(state) + 1;
    return deficits_[next] + (pressures_[next] - pressure) *
                                 (1 - (at(state).value.saturation + wetnesses_[next].saturation) / 2);
  };
  return 1 - (deficit_above(low) - deficit_above(high)) / (high - low);
}

double Retention::permeability_below_slope(double slope) const
{
  const auto steep =
      std::adjacent_find(wetnesses_.begin(), wetnesses_.end(), [&](const Wetness &low, const Wetness &high) {
        return (high.relative_permeability - low.relative_permeability) / slope >
               high.potential - low.potential;
      });
  return (steep == wetnesses_.end() ? wetnesses_.back() : *steep).relative_permeability;
}

/// Philip and Knight's iteration for F, the flux where the saturation is S over that at the surface:
/// F(S) is the integral of min(S, s) / F(s) dw(s) over that of s / F(s) dw(s), and the latter is half the
/// square sought.
double Retention::sorptivity(double pressure, int pieces) const
{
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
