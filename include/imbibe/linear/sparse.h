#pragma once

#include <imbibe/linear/halo.h>
#include <imbibe/linear/partition.h>

#include <deal.II/base/mpi.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <memory>

namespace imbibe
{
/// One value for each node, divided among the ranks. Its local numbers are the Partition's, ghosts included.
using NodalVector = dealii::LinearAlgebra::distributed::Vector<double>;

/// The division of the nodes among the ranks, and the sparsity that all scalar blocks of the system share.
class Layout
{
public:
  Layout(const Mesh &mesh, MPI_Comm communicator);

  MPI_Comm communicator() const { return communicator_; }
  const Partition &partition() const { return partition_; }
  int n_nodes() const { return static_cast<int>(owners_->size()); }

  NodalVector zeros() const { return NodalVector(owners_); }

  /// With the columns' global numbers.
  SparseRows global_pattern() const;

  /// All of a vector, on every rank.
  std::vector<double> gather(const NodalVector &vector) const;

  /// Where a matrix keeps the entry of an owned row; both numbers are local.
  int entry(int row, int column) const;
  int row_start(int row) const { return pattern_.starts[row]; }
  int n_entries() const { return pattern_.starts.back(); }
  int column(int entry) const { return pattern_.columns[entry]; }

private:
  MPI_Comm communicator_;
  Partition partition_;
  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> owners_;
  SparseRows pattern_;
};

/// A scalar block. Its entries are written in place, which is many times faster than inserting them into a
/// matrix of Trilinos.
class Block
{
public:
  explicit Block(const Layout &layout) : layout_(layout), values_(layout.n_entries()) {}

  const Layout &layout() const { return layout_; }

  double &operator[](int entry) { return values_[entry]; }
  const double *values() const { return values_.data(); }

  void set_zero();

  /// Makes this another block plus a diagonal.
  void assign(const Block &other, const NodalVector &diagonal);

  /// Cuts these nodes' couplings, keeping the diagonal. The numbers are local.
  void decouple(const std::vector<int> &fixed);

  void vmult(NodalVector &result, const NodalVector &vector) const;
  void Tvmult(NodalVector &result, const NodalVector &vector) const;

private:
  const Layout &layout_;
  std::vector<double> values_;
};
} // namespace imbibe
