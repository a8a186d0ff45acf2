#pragma once

#include <imbibe/linear/halo.h>

#include <optional>

namespace imbibe
{
/// Some rows of a symmetric M-matrix, solved by conjugate gradients with an incomplete Cholesky factor. That
/// costs next to nothing to set up, and so beats multigrid wherever no row lies many rows from a fixed value.
class ShallowCore
{
public:
  /// Of the rows held, those whose mark is positive. The halo must outlive it.
  ShallowCore(const SparseRows &matrix, const Halo &halo, const std::vector<double> &marks);

  /// Replaces the share of a load by that of the solution, whose residual is below the goal. Returns the
  /// number of steps, or nothing if the core is too deep for it. Collective.
  std::optional<unsigned int> solve(std::vector<double> &share, double goal) const;

private:
  struct Entry
  {
    int row;
    int column;
    double value;
  };

  template <typename Visit>
  void for_lower(int row, const Visit &visit) const;
  void multiply(const std::vector<double> &vector, std::vector<double> &product,
                std::vector<double> &held) const;
  void precondition(const std::vector<double> &load, std::vector<double> &solution) const;

  const Halo &halo_;
  std::vector<double> diagonal_;
  std::vector<double> inverse_pivots_;
  SparseRows lower_;             ///< Without the diagonal.
  std::vector<float> factor_;    ///< Its entries, over their columns' pivots.
  std::vector<Entry> to_ghosts_; ///< Their columns are in the halo's numbering.
  std::vector<int> rows_;        ///< Likewise.
};
} // namespace imbibe
