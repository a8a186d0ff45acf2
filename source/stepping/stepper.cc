#include <imbibe/errors.h>
#include <imbibe/same_time.h>
#include <imbibe/stepping/stepper.h>

namespace imbibe
{
void Stepper::advance(double until)
{
  constexpr unsigned int most_retries = 100;
  const double time = progress().time;
  const double event = next_event();
  const double end = is_reached(until, event) ? until : event;
  const double left = end - time;
  std::string cause;
  for (Step step = plan_step(left); step.wanted >= step.shortest && step.rejected < most_retries;
       ++step.rejected) {
    step.landing = end;
    step.is_cut_short = step.length == left;
    step.ends_at_output = step.is_cut_short && end == until;
    step.end_time = step.is_cut_short ? end : time + step.length;
    if (step.end_time <= time)
      break;
    try {
      const std::optional<double> shorter = attempt(step);
      if (!shorter)
        return;
      step.wanted = *shorter;
    } catch (const StageFailure &failure) {
      cause = failure.what();
      step.wanted = step.length / 4;
    }
    step.length = step_towards(left, step.wanted);
  }
  give_up(cause);
}

void Stepper::give_up(const std::string &cause) const
{
  throw RunFailure("the time step has collapsed, because " +
                   (cause.empty() ? "the reservoir changes too fast to follow" : cause));
}

std::optional<std::string> Stepper::stop_reason() const
{
  if (auto limit = stops_.reached(extent(), landing_tolerance))
    return limit;
  if (is_full())
    return "the sample is full";
  // Once the supply has ended, or while it pauses, its influx says nothing about the liquid.
  if (stops_.steady_tolerance == 0 || model_.reservoir->pools(progress(), 0, {0}).empty())
    return std::nullopt;
  if (progress().milestone.change < stops_.steady_tolerance)
    return "the contact line and the influx are steady";
  if (std::abs(influx()) * progress().time < stops_.steady_tolerance * progress().absorbed)
    return "the flow has stopped";
  return std::nullopt;
}
} // namespace imbibe
