#include "support.h"

#include <imbibe/fit/inference/noise.h>
#include <imbibe/fit/surrogate/surrogate.h>

namespace imbibe
{
namespace
{
/// After fitting a constant.
FittedColumn level_column(Vector residuals, double uncertainty = 0)
{
  const std::size_t count = residuals.size();
  const double mean = dot(residuals, Vector(count, 1)) / static_cast<double>(count);
  return {Vector(count, 5),
          added(std::move(residuals), -mean, Vector(count, 1)),
          Vector(count, uncertainty),
          {Vector(count, 1)}};
}
} // namespace

TEST(Noise, FewReadingsTakeTheirStatedUncertainties)
{
  const Vector mean(4, 0.25);
  EXPECT_NEAR(Noise(level_column({0.1, -0.1, 0, 0}, 0.2), 0, 0).half_width(mean), 1.95996 * 0.2 / 2, 1e-5);
  // The residuals' standard deviation is the root of 12 / 3.
  EXPECT_NEAR(Noise(level_column({3, -1, -1, -1}, 0.2), 0, 0).half_width(mean), 1.95996 * 2 / 2, 1e-4);
}

TEST(Noise, OneReadingBorrowsItsScatter)
{
  EXPECT_NEAR(Noise(level_column({0}), 0.3, 5).half_width({1}), 2.57058 * 0.3, 1e-5);
}

/// No accumulating error would alternate.
TEST(Noise, IndependentErrorsGiveStudentsInterval)
{
  Vector residuals(2000);
  for (std::size_t i = 0; i < residuals.size(); ++i)
    residuals[i] = i % 2 == 0 ? 1 : -1;
  const Noise noise(level_column(residuals), 0, 0);
  EXPECT_NEAR(noise.half_width(Vector(2000, 1. / 2000)) * std::sqrt(1999), 1.96115, 1e-4);
  EXPECT_LT(noise.accumulation(), 1e-6);
}

/// The rise over n steps has the variance n times that of one.
TEST(Noise, ARandomWalkIsKnownByItsSteps)
{
  Dice dice(3);
  Vector walk{0};
  for (int i = 0; i < 900; ++i)
    walk.push_back(walk.back() + (dice.below(2) == 0 ? 1 : -1));
  const Noise noise(level_column(walk), 0, 0);
  EXPECT_GT(noise.accumulation(), 0.99);
  EXPECT_NEAR(noise.half_width(added(unit_vector(901, 900), -1, unit_vector(901, 0))), 1.9626 * 30, 0.3);
}

TEST(Surrogate, AFlatFrontIsExactBetweenItsSteps)
{
  History history;
  history.times = {0, 0.01, 0.3, 1, 4};
  for (const double time : history.times) {
    history.columns["front_depth"].push_back(std::sqrt(2 * time));
    history.columns["influx"].push_back(1 / std::sqrt(2 * time));
  }
  for (const double time : {0.02, 0.5, 3.}) {
    EXPECT_NEAR(history.at(observable("front_depth"), {time})[0], std::sqrt(2 * time), 1e-14);
    EXPECT_NEAR(history.at(observable("influx"), {time})[0], 1 / std::sqrt(2 * time), 1e-14);
  }
}

TEST(Surrogate, PowerLawsAreExactOffTheLattice)
{
  const Scratch scratch;
  const FitPlan plan(settings_with(
      {{{"Units", "SI"},
        {"Reservoir/Radius", "5 cm"},
        {"Medium/Porosity", "0.3"},
        {"Medium/Conductivity", "2e-5"},
        {"Medium/Suction head", "0.1"},
        {"Fit/Parameters", "Medium/Conductivity, Medium/Suction head"},
        {"Fit/Data", scratch.file("data.csv", "time,absorbed_volume\n10,3e-5\n20,5e-5\n40,7e-5\n")}}}));
  const Ranks alone(MPI_COMM_SELF);
  Histories known;
  RunCache cache(*plan.first_sound, known, std::nullopt, alone, {}, [](const RunCache &) {});
  Surrogate surrogate(*plan.first_sound, cache);
  const Prediction slow = surrogate.at({0.3, 0.1}).value();
  const Prediction fast = surrogate.at({0.3 + std::log(2), 0.1}).value();
  EXPECT_NEAR(slow.sorptivity / std::sqrt(2 * 0.3 * 2e-5 * 0.1 * std::exp(0.3 + 0.1)), 1, 1e-9);
  EXPECT_NEAR(fast.values[0] / slow.values[1], 1, 1e-12);
  EXPECT_NEAR(fast.values[1] / slow.values[2], 1, 1e-12);
}
} // namespace imbibe
