#pragma once

#include <imbibe/model/stops.h>

#include <functional>

namespace imbibe
{
/// A run lands on a stop to within this share.
inline constexpr double landing_tolerance = 1e-9;

/// How far a step has got towards something, which is at 1, and whether that is near enough.
struct Approach
{
  double share;
  bool has_arrived;
};

/// To the nearest stop. It has arrived within `closeness` of the way that was left at the start.
Approach approach_to(const Stops &stops, Extent start, Extent end, double closeness = 0);

/// Takes a step again with other lengths, until it arrives or is the longest. What is approached should grow
/// about as this power of the length. Throws StageFailure.
void land(double length, double longest, Approach now,
          const std::function<Approach(double length)> &take_again, double power = 0.7);

/// Splits the last two steps evenly, so that no sliver of a step is left.
inline double step_towards(double left, double step)
{
  return left <= step ? left : std::min(step, left / 2);
}
} // namespace imbibe
