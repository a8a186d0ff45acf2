#include <imbibe/errors.h>
#include <imbibe/stepping/landing.h>

#include <utility>

namespace imbibe
{
Approach approach_to(const Stops &stops, Extent start, Extent end, double closeness)
{
  const double way = stops.share_left(start);
  const double left = stops.share_left(end);
  return {1 - left / way, std::abs(left) <= std::max(landing_tolerance, closeness * way)};
}

/// The last two tries tell the power.
void land(double length, double longest, Approach now, const std::function<Approach(double)> &take_again,
          double power)
{
  constexpr int most_tries = 60;
  double too_short = 0;
  double too_long = Range::unbounded;

  for (int round = 0; !now.has_arrived && (now.share > 1 || length < longest); ++round) {
    (now.share > 1 ? too_long : too_short) = length;
    if (too_long - too_short < 1e-13 * too_short) { // It is passed in a jump.
      take_again(too_long);
      return;
    }
    if (round == most_tries)
      throw StageFailure("the time of a stop cannot be found");

    double next = std::min(longest, now.share > 0 ? length * std::pow(now.share, -1 / power) : longest);
    if (next <= too_short || next >= too_long || (round % 4 == 3 && std::isfinite(too_long)))
      next = (too_short + too_long) / 2;
    const Approach before = std::exchange(now, take_again(next));
    if (before.share > 0 && now.share > 0)
      power = std::clamp(std::log(now.share / before.share) / std::log(next / length), 0.05, 5.);
    length = next;
  }
}
} // namespace imbibe
