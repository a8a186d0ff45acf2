#pragma once

namespace imbibe
{
/// Times that differ by less than this share are one time.
inline constexpr double time_rounding = 1e-12;

inline bool is_reached(double event, double time)
{
  return event <= (1 + time_rounding) * time;
}

/// Early enough not to see what happens at this time.
inline double just_before(double time)
{
  return (1 - 100 * time_rounding) * time;
}
} // namespace imbibe
