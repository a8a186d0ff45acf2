#pragma once

#include <imbibe/collective.h>

#include <trilinos_klu_decl.h>

#include <memory>

namespace imbibe
{
/// A whole sparsity pattern, and the order of elimination that keeps its factors sparse.
struct Ordering
{
  /// From each rank's rows: where they start, and their columns' global numbers. Collective.
  Ordering(std::vector<int> own_starts, const std::vector<int> &own_columns, MPI_Comm communicator);

  int n_own;
  Gathering gather_rows;
  Gathering gather_entries;
  mutable std::vector<int> starts; ///< KLU only reads these two, but does not say so.
  mutable std::vector<int> columns;
  std::shared_ptr<trilinos_klu_symbolic> symbolic;

  /// The first matrix's. Finding their pattern is half of their cost, and every matrix has the same.
  mutable std::shared_ptr<trilinos_klu_numeric> first_factors;
};

/// Trilinos's KLU, called without Amesos so that one ordering serves many matrices. Each rank factorises the
/// whole matrix: it is small, and that saves sending every solution back. Every call is collective.
class Factors
{
public:
  explicit Factors(std::shared_ptr<const Ordering> ordering) : ordering_(std::move(ordering)) {}

  /// From this rank's entries. Throws StageFailure if the matrix is singular.
  void update(const double *values);

  /// Both are this rank's share, and may be the same.
  void solve(const double *load, double *solution, bool is_symmetric) const;

private:
  std::shared_ptr<const Ordering> ordering_;
  std::shared_ptr<trilinos_klu_numeric> numeric_;
  mutable std::vector<double> whole_;
};
} // namespace imbibe
