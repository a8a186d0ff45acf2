#include <imbibe/model/time_course.h>
#include <imbibe/same_time.h>

namespace imbibe
{
TimeCourse::TimeCourse(Settings &settings, const std::string &path, double time_scale, double scale)
    : formula_(settings, path, "t"), time_scale_(time_scale), scale_(scale)
{}

double TimeCourse::operator()(double time) const
{
  const double now = time * time_scale_;
  const double past = (1 + 2 * time_rounding) * now;
  return formula_(formula_.switches_between(now, past) ? past : now) / scale_;
}

double TimeCourse::next_jump(double time) const
{
  if (time < smooth_.first || is_reached(smooth_.second, time))
    smooth_ = {time, formula_.next_jump((1 + time_rounding) * time * time_scale_) / time_scale_};
  return smooth_.second;
}
} // namespace imbibe
