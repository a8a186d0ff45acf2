#include <imbibe/tracking/time_rule.h>

namespace imbibe
{
namespace
{
/// That of a late hemisphere. A front that slows faster is coming to rest, which no power describes.
constexpr double least_power = 1. / 3;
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
    : influx_(influx), rule_(time_rule(state.time, end_time, state.absorbed, influx, controls)),
      left_(reservoir.capacity - state.absorbed),
      power_(controls.linearly_implicit ? reservoir.emptying_power : 1)
{}

double Uptake::drawn(double at_first_rate) const
{
  return power_ == 1 ? at_first_rate
                     : left_ * (1 - std::pow(std::max(0., 1 - power_ * at_first_rate / left_), 1 / power_));
}

double Uptake::heun(double euler_influx) const
{
  return drawn(rule_.first * influx_ +
               rule_.second * std::pow(1 - euler() / left_, power_ - 1) * euler_influx);
}
} // namespace imbibe
