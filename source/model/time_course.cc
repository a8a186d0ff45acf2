#include <imbibe/model/time_course.h>
#include <imbibe/same_time.h>

#include <algorithm>

namespace imbibe
{
namespace
{
std::vector<double>::const_iterator first_after(const std::vector<double> &jumps, double time)
{
  return std::partition_point(jumps.begin(), jumps.end(),
                              [&](double jump) { return is_reached(jump, time); });
}
} // namespace

TimeCourse::TimeCourse(Settings &settings, const std::string &path, double time_scale, double scale)
    : formula_(settings, path, "t"), time_scale_(time_scale), scale_(scale)
{
  for (const double jump : formula_.jumps())
    jumps_.push_back(jump / time_scale);
}

double TimeCourse::operator()(double time) const
{
  if (const auto next = first_after(jumps_, time); next != jumps_.begin())
    time = std::max(time, (1 + 2 * time_rounding) * next[-1]);
  return formula_(time * time_scale_) / scale_;
}

double TimeCourse::next_jump(double time) const
{
  const auto next = first_after(jumps_, time);
  return next == jumps_.end() ? Range::unbounded : *next;
}
} // namespace imbibe
