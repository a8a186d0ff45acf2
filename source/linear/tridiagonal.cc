#include <imbibe/linear/tridiagonal.h>

namespace imbibe
{
std::vector<double> solve_tridiagonal(const SparseRows &matrix, std::vector<double> load)
{
  const int size = matrix.size();
  std::vector<double> uppers(size); // over the pivots
  for (int row = 0; row < size; ++row) {
    double pivot = matrix.values[matrix.starts[row]];
    for (int entry = matrix.starts[row] + 1; entry < matrix.starts[row + 1]; ++entry)
      if (matrix.columns[entry] < row) {
        pivot -= matrix.values[entry] * uppers[row - 1];
        load[row] -= matrix.values[entry] * load[row - 1];
      } else
        uppers[row] = matrix.values[entry];
    uppers[row] /= pivot;
    load[row] /= pivot;
  }
  for (int row = size - 2; row >= 0; --row)
    load[row] -= uppers[row] * load[row + 1];
  return load;
}
} // namespace imbibe
