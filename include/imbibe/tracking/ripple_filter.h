#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// Damps short ripples in a speed so that no step is unstable. A ripple of wavenumber k relaxes at the rate a
/// k; with l about a x step, its share of the speed is multiplied by about 1 / sqrt(1 + l^2 k^2). Every
/// ripple too short for the step then all but relaxes within it. That factor is a sum of terms 1 / (1 + l^2
/// k^2 / 16^j), each a banded solve. It keeps the speed's integral, and differs from 1 at second order in the
/// step. Where Heun's method is stable by itself, and in that scheme, it does nothing.
class RippleFilter
{
public:
  RippleFilter(const Stage &stage, const Model &model, const Numerics &numerics, double step);

  /// Both are coefficients in the front's spline basis.
  std::vector<double> operator()(const std::vector<double> &spline) const;

private:
  BandMatrix mass_;
  std::vector<BandMatrix> terms_;
};
} // namespace imbibe
