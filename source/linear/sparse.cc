#include <imbibe/collective.h>
#include <imbibe/linear/sparse.h>

#include <algorithm>
#include <numeric>

namespace imbibe
{
namespace
{
/// Between nodes that share a cell.
SparseRows find_couplings(const Partition &partition)
{
  // A linked list, for each node, of the places where it stands in a cell.
  std::vector<int> latest(partition.nodes.size(), -1);
  std::vector<int> earlier(6 * partition.cells.size());
  for (int place = 0; place < static_cast<int>(earlier.size()); ++place)
    earlier[place] = std::exchange(latest[partition.cells[place / 6][place % 6]], place);

  SparseRows couplings;
  std::vector<int> seen_in_row(partition.nodes.size(), -1);
  for (int row = 0; row < partition.n_owned; ++row) {
    for (int place = latest[row]; place >= 0; place = earlier[place])
      for (const int column : partition.cells[place / 6])
        if (std::exchange(seen_in_row[column], row) != row)
          couplings.columns.push_back(column);
    std::sort(couplings.columns.begin() + couplings.starts.back(), couplings.columns.end());

    couplings.starts.push_back(static_cast<int>(couplings.columns.size()));
  }
  return couplings;
}
} // namespace

Layout::Layout(const Mesh &mesh, MPI_Comm communicator)
    : communicator_(communicator), partition_(mesh, own_rank(communicator), count_of_ranks(communicator)),
      pattern_(find_couplings(partition_))
{
  dealii::IndexSet owned(mesh.nodes.size());
  owned.add_range(partition_.first, partition_.first + partition_.n_owned);
  dealii::IndexSet ghosts(mesh.nodes.size());
  ghosts.add_indices(partition_.nodes.begin() + partition_.n_owned, partition_.nodes.end());
  owners_ = std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, communicator);
}

SparseRows Layout::global_pattern() const
{
  SparseRows rows = pattern_;
  for (int &column : rows.columns)
    column = partition_.nodes[column];
  return rows;
}

std::vector<double> Layout::gather(const NodalVector &vector) const
{
  std::vector<double> all;
  Gathering(partition_.n_owned, communicator_)(vector.begin(), all);
  return all;
}

int Layout::entry(int row, int column) const
{
  const int *const columns = pattern_.columns.data();
  return static_cast<int>(std::find(columns + row_start(row), columns + row_start(row + 1), column) -
                          columns);
}

void Block::set_zero()
{
  std::fill(values_.begin(), values_.end(), 0.);
}

void Block::assign(const Block &other, const NodalVector &diagonal)
{
  values_ = other.values_;
  for (int row = 0; row < layout_.partition().n_owned; ++row)
    if (diagonal.local_element(row) != 0)
      values_[layout_.entry(row, row)] += diagonal.local_element(row);
}

void Block::decouple(const std::vector<int> &fixed)
{
  std::vector<double> kept(layout_.partition().nodes.size(), 1);
  for (const int node : fixed)
    kept[node] = 0;
  for (int row = 0; row < layout_.partition().n_owned; ++row)
    for (int entry = layout_.row_start(row); entry < layout_.row_start(row + 1); ++entry)
      values_[entry] *= layout_.column(entry) == row ? 1 : kept[row] * kept[layout_.column(entry)];
}

void Block::vmult(NodalVector &result, const NodalVector &vector) const
{
  vector.update_ghost_values();
  const double *const known = vector.begin();
  for (int row = 0; row < layout_.partition().n_owned; ++row) {
    double sum = 0;
    for (int entry = layout_.row_start(row); entry < layout_.row_start(row + 1); ++entry)
      sum += values_[entry] * known[layout_.column(entry)];
    result.local_element(row) = sum;
  }
  vector.zero_out_ghost_values();
}

void Block::Tvmult(NodalVector &result, const NodalVector &vector) const
{
  result = 0;
  double *const sums = result.begin();
  for (int row = 0; row < layout_.partition().n_owned; ++row) {
    const double known = vector.local_element(row);
    for (int entry = layout_.row_start(row); entry < layout_.row_start(row + 1); ++entry)
      sums[layout_.column(entry)] += values_[entry] * known;
  }
  result.compress(dealii::VectorOperation::add);
}
} // namespace imbibe
