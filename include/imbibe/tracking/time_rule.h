#pragma once

#include <imbibe/tracking/state.h>

namespace imbibe
{
/// The weights of one step of Heun's method, for the rates at its start and at its end.
struct TimeRule
{
  double first;
  double second;

  double euler() const { return 2 * first; }
};

/// After a dry start most things grow nearly as a power of time, and the method may step in that power, for
/// which it is then exact. The power is that of an amount which grows at a rate at the step's start.
TimeRule time_rule(double start, double end, double amount, double rate, const StepControls &controls);

/// Heun's method for the liquid that leaves the reservoir.
class Uptake
{
public:
  Uptake(const State &state, double influx, double end_time, const Reservoir &reservoir,
         const StepControls &controls);

  /// What has left it by the end of each of the two stages.
  double euler() const { return drawn(rule_.euler() * influx_); }
  double heun(double euler_influx) const;

private:
  double drawn(double at_first_rate) const;

  double influx_;
  TimeRule rule_;
  double left_;
  double power_; ///< Of what is left, in which it steps.
};
} // namespace imbibe
