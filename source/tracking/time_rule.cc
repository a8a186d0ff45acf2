#include <imbibe/tracking/time_rule.h>

namespace imbibe
{
namespace
{
/// That of a late hemisphere. A front that slows faster is coming to rest, which no power describes.
constexpr double least_power = 1. / 3;

/// In the end a receding drop's influx goes as its radius, so this power of what is left falls linearly.
constexpr double drop_power = 2. / 3;

/// So the last of it can go in long steps: below this share they take more and more of what is left.
constexpr double last_of_drop = 0.03;
constexpr double deepest_drain = 0.8;

bool is_stepped_in_power(const Reservoir &reservoir, const StepControls &controls)
{
  return controls.linearly_implicit && !reservoir.is_steady() && std::isfinite(reservoir.capacity());
}
} // namespace

TimeRule time_rule(double start, double end, double amount, double rate, const StepControls &controls)
{
  if (!controls.in_powers_of_time || start <= 0 || amount <= 0 || start * rate >= amount)
    return {(end - start) / 2, (end - start) / 2};
  const double power = std::max(start * rate / amount, least_power);
  const double logarithm = std::log1p((end - start) / start);
  const double first = start * std::expm1(power * logarithm) / (2 * power);
  return {first, first * std::exp((1 - power) * logarithm)};
}

Uptake::Uptake(const State &state, double influx, double end_time, const Reservoir &reservoir,
               const StepControls &controls)
    : absorbed_(state.absorbed), influx_(influx),
      rule_(time_rule(state.time, end_time, absorbed_, influx, controls)),
      left_(is_stepped_in_power(reservoir, controls) ? reservoir.capacity() - absorbed_ : 0)
{}

double Uptake::after(double drawn) const
{
  if (left_ == 0)
    return absorbed_ + drawn;
  return absorbed_ + left_ * (1 - std::pow(std::max(0., 1 - drop_power * drawn / left_), 1 / drop_power));
}

double Uptake::euler() const
{
  return after(rule_.euler() * influx_);
}

double Uptake::heun(double euler_influx) const
{
  const double weight = left_ == 0 ? 1 : std::pow(1 - (euler() - absorbed_) / left_, drop_power - 1);
  return after(rule_.first * influx_ + rule_.second * weight * euler_influx);
}

double Uptake::largest_step(const State &state, double influx, const Reservoir &reservoir,
                            const StepControls &controls)
{
  if (reservoir.is_steady() || !std::isfinite(reservoir.capacity()) || influx <= 0)
    return Range::unbounded;
  const double left = reservoir.capacity() - state.absorbed;
  double drain = controls.largest_drain;
  if (is_stepped_in_power(reservoir, controls))
    drain =
        std::min(deepest_drain, drain * std::max(1., std::cbrt(last_of_drop * reservoir.capacity() / left)));
  return drain * left / influx;
}
} // namespace imbibe
