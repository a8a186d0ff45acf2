#pragma once

#include <imbibe/linear/partition.h>

#include <deal.II/base/mpi.h>
#include <deal.II/lac/la_parallel_vector.h>

#include <Epetra_CrsGraph.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Vector.h>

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
  const Epetra_CrsGraph &graph() const { return *graph_; }

  NodalVector zeros() const { return NodalVector(owners_); }

  /// The vector's own memory, as Trilinos wants it.
  Epetra_Vector view(const NodalVector &vector) const;

  /// All of a vector, on every rank.
  std::vector<double> gather(const NodalVector &vector) const;

  /// Where a matrix keeps the entry of an owned row; both numbers are local.
  int entry(int row, int column) const;
  int row_start(int row) const { return row_starts_[row]; }
  int n_entries() const { return row_starts_.back(); }
  int column(int entry) const { return columns_[entry]; }

private:
  MPI_Comm communicator_;
  Partition partition_;
  std::shared_ptr<const dealii::Utilities::MPI::Partitioner> owners_;
  std::unique_ptr<Epetra_CrsGraph> graph_;
  std::vector<int> row_starts_;
  const int *columns_ = nullptr;
};

/// A scalar block: a Trilinos matrix whose entries are written in place, which is many times faster than
/// inserting them.
class Block
{
public:
  explicit Block(const Layout &layout);

  const Layout &layout() const { return layout_; }
  const Epetra_CrsMatrix &matrix() const { return matrix_; }

  double &operator[](int entry) { return values_[entry]; }
  const double *values() const { return values_; }

  void set_zero();

  /// Makes this another block plus a diagonal.
  void assign(const Block &other, const NodalVector &diagonal);

  /// Cuts these nodes' couplings, keeping the diagonal. The numbers are local.
  void decouple(const std::vector<int> &fixed);

  void vmult(NodalVector &result, const NodalVector &vector) const;
  void Tvmult(NodalVector &result, const NodalVector &vector) const;

private:
  const Layout &layout_;
  Epetra_CrsMatrix matrix_;
  double *values_ = nullptr;
};
} // namespace imbibe
