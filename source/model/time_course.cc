#include <imbibe/model/time_course.h>
#include <imbibe/same_time.h>

namespace imbibe
{
TimeCourse::TimeCourse(Settings &settings, const std::string &path, double time_scale, double scale)
    : formula_(settings, path, "t"),
      period_((is_constant() ? std::nullopt : settings.optional_number("Reservoir/Period"))
                  .value_or(Range::unbounded)),
      time_scale_(time_scale), scale_(scale)
{}

double TimeCourse::period_start(double time) const
{
  return std::isfinite(period_) ? period_ * std::floor((1 + 2 * time_rounding) * time / period_) : 0;
}

double TimeCourse::operator()(double time) const
{
  const double whole = time * time_scale_;
  const double now = std::max(0., whole - period_start(whole));
  const double past = now + 2 * time_rounding * whole;
  return formula_(formula_.switches_between(now, past) ? past : now) / scale_;
}

double TimeCourse::next_jump(double time) const
{
  if (time < smooth_.first || is_reached(smooth_.second, time)) {
    const double start = period_start(time * time_scale_);
    const double after = std::max(0., (1 + time_rounding) * time * time_scale_ - start);
    smooth_ = {time, (start + std::min(period_, formula_.next_jump(after))) / time_scale_};
  }
  return smooth_.second;
}
} // namespace imbibe
