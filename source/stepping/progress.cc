#include <imbibe/stepping/progress.h>

namespace imbibe
{
namespace
{
/// The names are part of the checkpoint format.
template <typename AnyProgress, typename Visit>
void for_each_common_number(AnyProgress &progress, const Visit &visit)
{
  visit("time", progress.time);
  visit("absorbed", progress.absorbed);
  visit("last step", progress.last_step);
  visit("next step", progress.next_step);
  visit("steps", progress.steps);
  visit("rejected steps", progress.rejected_steps);
  visit("milestone volume", progress.milestone.volume);
  visit("milestone radius", progress.milestone.radius);
  visit("milestone influx", progress.milestone.influx);
  visit("milestone change", progress.milestone.change);
}
} // namespace

void Progress::move_on(const Reservoir &reservoir, double end_time, const std::vector<Draw> &draws)
{
  last_step = end_time - time;
  ReservoirState::operator=(reservoir.after(*this, end_time, draws));
}

void Progress::pass_milestone(Milestone now, double depth, const Medium &medium)
{
  const std::vector<double> depths = medium.interfaces();
  if ((!depths.empty() && depth < depths.back()) || now.volume < 1.25 * milestone.volume)
    return;
  if (now.influx > 0)
    now.change =
        std::max(std::abs(1 - milestone.radius / now.radius), std::abs(1 - milestone.influx / now.influx));
  milestone = now;
}

Record Progress::save() const
{
  Record saved;
  for_each_common_number(*this, saved.writer());
  for (const auto &[name, values] : own)
    saved.set(name, values);
  return saved;
}

void Progress::restore(const Record &saved)
{
  for_each_common_number(*this, saved.reader());
  for (auto &[name, values] : own)
    values = saved.has(name) ? saved.numbers(name) : values;
}
} // namespace imbibe
