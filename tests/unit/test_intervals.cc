#include <imbibe/intervals.h>

#include <gtest/gtest.h>

#include <random>

namespace imbibe
{
TEST(Intervals, AgreeWithAPlainSearch)
{
  std::mt19937 dice(1);
  const auto any_size = [&] { return std::exp(std::uniform_real_distribution<>(-60, 30)(dice)); };
  for (const double share_negative : {0., 0.5, 1.})
    for (const std::size_t count : {2, 3, 500}) {
      const auto draw = [&] {
        return std::bernoulli_distribution(share_negative)(dice) ? -any_size() : any_size();
      };
      std::vector<double> ends(count);
      std::generate(ends.begin(), ends.end(), draw);
      ends.insert(ends.end(), count / 3, 0.);
      std::sort(ends.begin(), ends.end());
      const Intervals intervals(ends);
      std::vector<double> tried(2000);
      std::generate(tried.begin(), tried.end(), draw);
      tried.insert(tried.end(), ends.begin(), ends.end());
      tried.insert(tried.end(), {-0., 0., -1e300, 1e300});
      for (const double x : tried)
        ASSERT_EQ(intervals.of(x), interval_of(ends, x)) << x;
    }
}
} // namespace imbibe
