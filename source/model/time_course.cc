#include <imbibe/model/time_course.h>
#include <imbibe/same_time.h>

#include <boost/math/constants/constants.hpp>
#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
TimeCourse::TimeCourse(Settings &settings, Expression formula, double time_scale, double scale)
    : formula_(std::move(formula)),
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

double TimeCourse::mean(double start, double end) const
{
  // A step that begins just before a jump is only for the rates there.
  const double last = std::max(start, just_before(end));
  if (start != last_mean_[0] || end != last_mean_[1])
    last_mean_ = {start, end,
                  is_constant() || next_jump(start) < last
                      ? (*this)(start)
                      : boost::math::quadrature::gauss<double, 7>::integrate(
                            [&](double share) { return (*this)(start + share * (last - start)); }, 0., 1.)};
  return last_mean_[2];
}

double TimeCourse::longest_step(double start, double step, double change) const
{
  constexpr int samples = 16;
  constexpr double shortest = 1e-4; // of the time
  const auto range_over = [&](double from, double length) {
    std::pair range((*this)(from), (*this)(from));
    for (int i = 1; i <= samples; ++i) { // No period hides from these.
      const double value = (*this)(from + length * std::fmod(i * boost::math::double_constants::phi, 1));
      range = {std::min(range.first, value), std::max(range.second, value)};
    }
    return range;
  };
  const double largest = is_constant() ? 0 : range_over(0, start + step).second;
  double limit = Range::unbounded;
  for (const double least = shortest * (start + step); !is_constant() && step > least; limit = step *= 0.7)
    if (const auto [low, high] = range_over(start, step); high - low <= change * std::max(high, largest))
      break;
  return limit;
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
