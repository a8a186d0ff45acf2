#include <imbibe/errors.h>
#include <imbibe/model/reservoir.h>
#include <imbibe/same_time.h>

#include <boost/math/constants/constants.hpp>

namespace imbibe
{
namespace
{
/// How often a step's supply is sampled: for its mean, and for its change.
constexpr int samples_for_mean = 32;
constexpr int samples_for_change = 64;

/// What the influx is about proportional to.
double strength(const Supply &supply)
{
  return supply.flow_rate.value_or(supply.rainfall.value_or(1 + supply.pressure));
}

bool can_follow(const Reservoir &reservoir, const ReservoirState &state, double step, double influx,
                const StepAccuracy &accuracy)
{
  const Supply start = reservoir.supply_ahead(state, 0, influx);
  const Supply end = reservoir.supply_ahead(state, step, influx);
  const double usual = !start.flow_rate && !start.rainfall ? 1
                       : state.time > 0                    ? state.absorbed / state.time
                                                           : strength(end);
  const double size = std::max({usual, std::abs(strength(start)), 1e-300});
  const double size_of_line =
      std::max({0.05 * usual, std::abs(strength(start)), std::abs(strength(end)), 1e-300});
  const double radius = std::max(start.radius, 1e-300);
  const double growth = (end.radius - start.radius) / radius;
  double change = 0;
  double bend = square(growth) / 6;
  for (int i = 1; i <= samples_for_change; ++i) {
    const double share = std::fmod(i * boost::math::double_constants::phi, 1); // no period hides from these
    const Supply inner = reservoir.supply_ahead(state, share * step, influx);
    const double widening = (inner.radius - start.radius) / radius;
    const double rise = strength(inner) - strength(start);
    change = std::max({change, 3 * std::abs(widening), std::abs(rise) / size});
    bend = std::max({bend, std::abs(widening - share * growth),
                     std::abs(rise - share * (strength(end) - strength(start))) / size_of_line});
  }
  return change <= accuracy.change && bend <= accuracy.bend;
}
} // namespace

ReservoirState Reservoir::after(const ReservoirState &start, double end_time,
                                const std::vector<Draw> &draws) const
{
  ReservoirState end{end_time, start.absorbed, start.own};
  for (const Draw &draw : draws)
    end.absorbed += draw.volume;
  return end;
}

std::vector<Pool> Reservoir::pools(const ReservoirState &start, double step, Outflow outflow) const
{
  const int count = is_steady() || step == 0 ? 1 : samples_for_mean;
  Pool pool;
  for (int i = 0; i < count; ++i)
    pool.course.push_back(supply_ahead(start, step * (i + 0.5) / count, outflow.mean));
  return {pool};
}

double Reservoir::longest_step(const ReservoirState &start, double step, double influx,
                               const StepAccuracy &accuracy) const
{
  const double shortest = accuracy.jump * (start.time > 0 ? start.time : step);
  double limit = Range::unbounded;
  for (; !is_steady() && step > shortest; limit = step *= 0.7)
    try {
      if (can_follow(*this, start, step, influx, accuracy))
        break;
    } catch (const StageFailure &) { // A formula leaves its range, so a shorter step is tried.
    }
  return limit;
}

Supply Reservoir::supply_ahead(const ReservoirState &start, double wait, double influx) const
{
  // A step that ends on an event does not see it.
  const double time = std::min(start.time + wait, std::max(start.time, just_before(next_event(start.time))));
  return supply(
      after(start, time, {{std::min(wait * influx, (1 - last_share) * capacity - start.absorbed)}}));
}

bool Reservoir::jumps_at(double time) const
{
  return time > 0 && is_reached(next_event(just_before(time)), time);
}

bool Reservoir::sets_time_scale() const
{
  return course > Course::by_volume || !is_unbroken() || early_supply().flow_rate || early_supply().rainfall;
}

bool Reservoir::is_unbroken() const
{
  const std::vector<Pool> first = pools(first_state, 0, {0});
  return !std::isfinite(next_event(0)) && !first.empty() && !std::isfinite(first.front().left);
}
} // namespace imbibe
