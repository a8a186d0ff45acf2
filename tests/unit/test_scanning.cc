// One cell's way between the main curves, against Scott's formulas for an exponential curve.
#include "support.h"

#include <imbibe/fixed_grid/hysteresis/scanning.h>

namespace imbibe
{
namespace
{
constexpr double suction_ratio = 2;

MainCurves exponential_curves()
{
  constexpr int pieces = 4000;
  std::vector<Retention::Knot> knots{{-30, {0, 0, 0}}};
  for (int i = pieces; i >= 0; --i) {
    const double pressure = -20. * i / pieces;
    knots.push_back({pressure, {std::exp(pressure), std::exp(pressure), std::exp(pressure)}});
  }
  return {Retention(knots), suction_ratio, 1};
}

TEST(Scanning, FollowsScottsCurves)
{
  const MainCurves curves = exponential_curves();
  const double first_saturation = 0.4;
  const double first_pressure = suction_factor(suction_ratio, 0.3) * std::log(first_saturation);
  const ScanningCurve scanning(curves, first_saturation, 0.3);
  for (int i = 1; i < 19; ++i) {
    const ScanPoint point = scanning.at(0.1 * i).value;
    const double pressure = suction_factor(suction_ratio, point.drying) * curves.curve.pressure(point.state);
    const double expected =
        pressure < first_pressure
            ? first_saturation * std::exp((pressure - first_pressure) / suction_ratio)
            : 1 - (1 - first_saturation) * std::expm1(pressure) / std::expm1(first_pressure);
    EXPECT_NEAR(curves.curve.at(point.state).value.saturation, expected, 1e-5);
    EXPECT_NEAR(scanning.unknown_of(point), 0.1 * i, 1e-9);
  }
}

TEST(Scanning, SharpCellStaysFullBetweenTheTwoPressures)
{
  const SharpScanning full(0.8, 1, 1);
  EXPECT_DOUBLE_EQ(full.at(1.2).value.state, 1);
  EXPECT_NEAR(full.at(1.2).value.drying, 0.75, 1e-12);
  EXPECT_DOUBLE_EQ(full.at(0.6).value.mobility, 0.6);
  EXPECT_DOUBLE_EQ(SharpScanning(0.8, 0.3, 0).at(0.9).value.mobility, 0);
}
} // namespace
} // namespace imbibe
