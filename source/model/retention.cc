#include <imbibe/model/retention.h>
#include <imbibe/numerics.h>

namespace imbibe
{
Retention Retention::sharp(double suction)
{
  return Retention({{-suction, {0, 0, 0}}, {-suction, {1, 0, 1}}});
}

Retention::Retention(std::vector<Knot> knots) : knots_(std::move(knots))
{
  for (const auto &[pressure, wetness] : knots_)
    states_.push_back(wetness.potential + (wetness.saturation + wetness.permeability) / 2);
}

Retention::Tangent Retention::at(double state) const
{
  if (state >= states_.back()) {
    const Wetness &full = knots_.back().wetness;
    return {{1, full.potential + (state - states_.back()), full.permeability}, {0, 1, 0}};
  }
  const std::size_t i = interval_of(states_, state);
  const Wetness &low = knots_[i].wetness;
  const Wetness &high = knots_[i + 1].wetness;
  const double per_state = 1 / (states_[i + 1] - states_[i]);
  const Wetness slope{(high.saturation - low.saturation) * per_state,
                      (high.potential - low.potential) * per_state,
                      (high.permeability - low.permeability) * per_state};
  const double past = state - states_[i];
  return {{low.saturation + past * slope.saturation, low.potential + past * slope.potential,
           low.permeability + past * slope.permeability},
          slope};
}

double Retention::pressure(double state) const
{
  if (state >= states_.back())
    return knots_.back().pressure + (state - states_.back());
  const std::size_t i = interval_of(states_, state);
  const double share = (std::max(state, 0.) - states_[i]) / (states_[i + 1] - states_[i]);
  return knots_[i].pressure + share * (knots_[i + 1].pressure - knots_[i].pressure);
}

double Retention::state_at(double pressure) const
{
  if (pressure >= knots_.back().pressure)
    return states_.back() + (pressure - knots_.back().pressure);
  if (pressure <= knots_.front().pressure)
    return 0;
  const auto above = std::partition_point(knots_.begin(), knots_.end(),
                                          [&](const Knot &knot) { return knot.pressure <= pressure; });
  const std::size_t i = above - knots_.begin() - 1;
  const double share = (pressure - knots_[i].pressure) / (above->pressure - knots_[i].pressure);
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
} // namespace imbibe
