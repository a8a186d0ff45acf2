#include <imbibe/fit/surrogate/history.h>

#include <gsl/gsl_interp.h>

namespace imbibe
{
namespace
{
/// Steffen's cubics, which are local and do not overshoot at a kink. Beyond either end the value is held.
Vector interpolated(const Vector &xs, const Vector &ys, Vector wanted)
{
  if (xs.size() == 1) {
    std::fill(wanted.begin(), wanted.end(), ys.front());
    return wanted;
  }
  const std::unique_ptr<gsl_interp, void (*)(gsl_interp *)> cubics(
      gsl_interp_alloc(xs.size() > 2 ? gsl_interp_steffen : gsl_interp_linear, xs.size()), gsl_interp_free);
  gsl_interp_init(cubics.get(), xs.data(), ys.data(), xs.size());
  for (double &x : wanted)
    x = gsl_interp_eval(cubics.get(), xs.data(), ys.data(), std::clamp(x, xs.front(), xs.back()), nullptr);
  return wanted;
}

Vector roots_of(Vector times)
{
  for (double &time : times)
    time = std::sqrt(std::max(time, 0.));
  return times;
}

template <typename AnyHistory, typename Visit>
void for_each_constant(AnyHistory &history, const Visit &visit)
{
  visit("capacity", history.capacity);
  visit("area", history.area);
  visit("sorptivity", history.sorptivity);
  visit("conductivity", history.conductivity);
  visit("order", history.order);
  visit("least error", history.least_error);
  visit("is over", history.is_over);
}
} // namespace

std::optional<std::size_t> History::steps_to(const Goal &goal) const
{
  double last = goal.time;
  for (const std::string &event : goal.events) {
    if (events.count(event) == 0)
      return std::nullopt;
    last = std::max(last, events.at(event));
  }
  // The slope at a step is known only after the next.
  const std::size_t steps = std::lower_bound(times.begin(), times.end(), last) - times.begin() + 1;
  if (steps < times.size())
    return steps;
  const bool is_final = is_over || (!failure.empty() && steps == times.size());
  return is_final && times.size() > 1 ? std::optional(times.size() - 1) : std::nullopt;
}

bool History::reaches(const Goal &goal) const
{
  const std::optional<std::size_t> steps = steps_to(goal);
  return steps && *steps <= goal.most_steps && work[*steps - 1] < goal.most_work;
}

bool History::could_go_on(const Goal &goal) const
{
  return !is_over && failure.empty() && times.size() <= goal.most_steps &&
         (work.empty() || work.back() < goal.most_work);
}

double History::work_for(const Goal &goal) const
{
  const std::size_t steps = std::min(steps_to(goal).value_or(work.size() - 1), goal.most_steps);
  return work.empty() ? 0 : std::min(work[steps], goal.most_work);
}

/// In the root of the time, the early sizes are linear, and the early rates are so once multiplied by it.
Vector History::at(const Observable &what, const Vector &when) const
{
  Vector roots = roots_of(times);
  Vector values = columns.at(what.name);
  if (what.kind != Observable::Kind::rate)
    return interpolated(roots, values, roots_of(when));

  roots.erase(roots.begin());
  values.erase(values.begin());
  for (std::size_t i = 0; i < roots.size(); ++i)
    values[i] *= roots[i];
  Vector rates = interpolated(roots, values, roots_of(when));
  for (std::size_t i = 0; i < rates.size(); ++i)
    rates[i] = when[i] > times.back() ? 0 : rates[i] / std::sqrt(std::max(when[i], times[1]));
  return rates;
}

Record History::save() const
{
  Record saved;
  saved.set("times", times);
  saved.set("work", work);
  for (const auto &[name, values] : columns)
    saved.set("column: " + name, values);
  for (const auto &[name, time] : events)
    saved.set("event: " + name, time);
  for_each_constant(*this, saved.writer());
  saved.set_text("failure", failure);
  return saved;
}

History History::restore(const Record &saved)
{
  History history;
  history.times = saved.numbers("times");
  history.work = saved.numbers("work");
  const Record columns = saved.part("column");
  for (const auto &entry : columns.values())
    history.columns[entry.first] = columns.numbers(entry.first);
  const Record events = saved.part("event");
  for (const auto &entry : events.values())
    history.events[entry.first] = events.number(entry.first);
  for_each_constant(history, saved.reader());
  history.failure = saved.get_text("failure");
  return history;
}
} // namespace imbibe
