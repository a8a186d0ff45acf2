#pragma once

#include <boost/math/tools/toms748_solve.hpp>

#include <algorithm>
#include <cstdint>
#include <vector>

namespace imbibe
{
/// The root of a function that changes sign on [low, high], by default to rounding error.
template <typename Function>
double find_root(const Function &function, double low, double high, int bits = 51)
{
  std::uintmax_t iterations = 200;
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(bits), iterations);
  return (left + right) / 2;
}

/// The same as the next, among so many intervals from the first on.
inline std::size_t interval_among(const std::vector<double> &increasing, double x, std::size_t first,
                                  std::size_t count)
{
  // Without branches, which would be mispredicted.
  for (; count > 1; count -= count / 2)
    first += increasing[first + count / 2] <= x ? count / 2 : 0;
  return first;
}

/// The i for which increasing[i] <= x < increasing[i + 1], or the nearest interval if there is none. So many
/// values at either end do not count.
inline std::size_t interval_of(const std::vector<double> &increasing, double x, std::size_t margin = 0)
{
  return interval_among(increasing, x, margin, increasing.size() - 1 - 2 * margin);
}

/// The piecewise linear function through (xs[i], ys[i]) at x.
inline double interpolate_linearly(const std::vector<double> &xs, const std::vector<double> &ys, double x)
{
  const std::size_t i = interval_of(xs, x);
  return ys[i] + (ys[i + 1] - ys[i]) * (x - xs[i]) / (xs[i + 1] - xs[i]);
}
} // namespace imbibe
