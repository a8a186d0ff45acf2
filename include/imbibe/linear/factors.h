#pragma once

#include <imbibe/collective.h>

#include <memory>

namespace imbibe
{
/// A sparsity pattern, and the order of elimination that keeps its factors sparse.
class Ordering;

/// From each rank's rows: where they start, and their columns' global numbers. Collective.
std::shared_ptr<const Ordering> order_for_factors(const std::vector<int> &starts,
                                                  const std::vector<int> &columns, MPI_Comm communicator);

/// Trilinos's KLU, called without Amesos so that one ordering serves many matrices. Each rank factorises the
/// whole matrix: it is small, and that saves sending every solution back. Every call is collective.
class Factors
{
public:
  /// From this rank's entries. Throws StageFailure if the matrix is singular.
  Factors(std::shared_ptr<const Ordering> ordering, const double *values);
  Factors(const Factors &) = delete;
  Factors &operator=(const Factors &) = delete;
  ~Factors();

  /// The same for other entries, but faster.
  void update(const double *values);

  /// Both are this rank's share, and may be the same.
  void solve(const double *load, double *solution) const;

private:
  struct Klu;
  std::shared_ptr<const Ordering> ordering_;
  std::unique_ptr<Klu> klu_;
};
} // namespace imbibe
