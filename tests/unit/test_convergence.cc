#include <imbibe/study/convergence.h>

#include <gtest/gtest.h>

namespace imbibe
{
TEST(Convergence, ExtrapolatesAPowerLawAndIsCautiousOtherwise)
{
  const Extrapolation second_order = extrapolate(5 + 16., 5 + 4., 5 + 1.);
  EXPECT_NEAR(*second_order.order, 2, 1e-12);
  EXPECT_NEAR(second_order.value, 5, 1e-12);
  EXPECT_NEAR(second_order.error, 1, 1e-12);

  const Extrapolation wavering = extrapolate(5.4, 4.9, 5.01);
  EXPECT_FALSE(wavering.order);
  EXPECT_EQ(wavering.value, 5.01);
  EXPECT_GT(wavering.error, 0.1);
}
} // namespace imbibe
