#pragma once

#include <mpi.h>

#include <memory>
#include <vector>

namespace dealii::Utilities::MPI
{
class Partitioner;
}

namespace imbibe
{
/// How values are divided among the ranks. A rank numbers its own first, and then its ghosts.
class Halo
{
public:
  using Partitioner = dealii::Utilities::MPI::Partitioner;

  Halo(std::shared_ptr<const Partitioner> partitioner, MPI_Comm communicator);

  MPI_Comm communicator() const { return communicator_; }
  const std::shared_ptr<const Partitioner> &partitioner() const { return partitioner_; }
  int n_owned() const { return n_owned_; }
  int n_held() const { return n_held_; }

  /// Collective.
  void fill_ghosts(std::vector<double> &values) const;

private:
  std::shared_ptr<const Partitioner> partitioner_;
  MPI_Comm communicator_;
  int n_owned_;
  int n_held_;
};

/// A rank's own rows of a matrix. In those of a grid the diagonal comes first.
struct SparseRows
{
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;

  int size() const { return static_cast<int>(starts.size()) - 1; }

  template <typename Count>
  std::vector<Count> lengths() const
  {
    std::vector<Count> all(size());
    for (int row = 0; row < size(); ++row)
      all[row] = starts[row + 1] - starts[row];
    return all;
  }
};
} // namespace imbibe
