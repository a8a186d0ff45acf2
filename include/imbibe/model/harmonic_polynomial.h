#pragma once

#include <imbibe/point.h>

#include <array>

namespace imbibe
{
/// The general axisymmetric harmonic cubic, c0 + c1 z + c2 (r^2 - 2 z^2) + c3 (2 z^3 - 3 r^2 z): an exact
/// pressure to verify the flow solver with.
struct HarmonicPolynomial
{
  std::array<double, 4> c;

  double pressure(Point x) const
  {
    return c[0] + c[1] * x.z + c[2] * (x.r * x.r - 2 * x.z * x.z) +
           c[3] * x.z * (2 * x.z * x.z - 3 * x.r * x.r);
  }

  Point velocity(Point x, double gravity) const
  {
    return {-2 * c[2] * x.r + 6 * c[3] * x.r * x.z,
            -c[1] - gravity + 4 * c[2] * x.z + 3 * c[3] * (x.r * x.r - 2 * x.z * x.z)};
  }
};
} // namespace imbibe
