#include <imbibe/linear/tridiagonal.h>

#include <gtest/gtest.h>

namespace imbibe
{
TEST(Tridiagonal, SolvesWhateverTheOrderOfARowsNeighbours)
{
  const SparseRows matrix{{0, 2, 5, 7}, {0, 1, 1, 2, 0, 2, 1}, {4, -1, 5, -2, -3, 6, -1}};
  const std::vector<double> solution = solve_tridiagonal(matrix, {2, 1, 16});
  for (int i = 0; i < 3; ++i)
    EXPECT_NEAR(solution[i], i + 1, 1e-14);
}
} // namespace imbibe
