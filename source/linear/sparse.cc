#include <imbibe/collective.h>
#include <imbibe/linear/sparse.h>

#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>

#include <algorithm>
#include <numeric>

namespace imbibe
{
namespace
{
/// Compressed rows of the couplings between nodes that share a cell.
struct Couplings
{
  std::vector<int> starts{0};
  std::vector<int> lengths;
  std::vector<int> columns;
};

Couplings find_couplings(const Partition &partition)
{
  // A linked list, for each node, of the places where it stands in a cell.
  std::vector<int> latest(partition.nodes.size(), -1);
  std::vector<int> earlier(6 * partition.cells.size());
  for (int place = 0; place < static_cast<int>(earlier.size()); ++place)
    earlier[place] = std::exchange(latest[partition.cells[place / 6][place % 6]], place);

  Couplings couplings;
  std::vector<int> seen_in_row(partition.nodes.size(), -1);
  for (int row = 0; row < partition.n_owned; ++row) {
    for (int place = latest[row]; place >= 0; place = earlier[place])
      for (const int column : partition.cells[place / 6])
        if (std::exchange(seen_in_row[column], row) != row)
          couplings.columns.push_back(column);
    std::sort(couplings.columns.begin() + couplings.starts.back(), couplings.columns.end());
    couplings.lengths.push_back(static_cast<int>(couplings.columns.size()) - couplings.starts.back());
    couplings.starts.push_back(static_cast<int>(couplings.columns.size()));
  }
  return couplings;
}
} // namespace

Layout::Layout(const Mesh &mesh, MPI_Comm communicator)
    : communicator_(communicator), partition_(mesh, own_rank(communicator), count_of_ranks(communicator))
{
  dealii::IndexSet owned(mesh.nodes.size());
  owned.add_range(partition_.first, partition_.first + partition_.n_owned);
  dealii::IndexSet ghosts(mesh.nodes.size());
  ghosts.add_indices(partition_.nodes.begin() + partition_.n_owned, partition_.nodes.end());
  owners_ = std::make_shared<dealii::Utilities::MPI::Partitioner>(owned, ghosts, communicator);

  const Epetra_MpiComm ranks(communicator);
  const Epetra_Map rows(static_cast<int>(mesh.nodes.size()), partition_.n_owned, 0, ranks);
  const Epetra_Map columns(-1, static_cast<int>(partition_.nodes.size()), partition_.nodes.data(), 0, ranks);

  Couplings couplings = find_couplings(partition_);
  graph_ = std::make_unique<Epetra_CrsGraph>(Copy, rows, count_of_ranks(communicator) == 1 ? rows : columns,
                                             couplings.lengths.data(), /* StaticProfile */ true);
  for (int row = 0; row < partition_.n_owned; ++row)
    graph_->InsertMyIndices(row, couplings.lengths[row], &couplings.columns[couplings.starts[row]]);
  graph_->FillComplete();
  graph_->OptimizeStorage();

  row_starts_ = std::move(couplings.starts);
  columns_ = graph_->ExpertExtractIndices().Values();
}

Epetra_Vector Layout::view(const NodalVector &vector) const
{
  return {View, graph_->RowMap(), const_cast<double *>(vector.begin())};
}

std::vector<double> Layout::gather(const NodalVector &vector) const
{
  const int n_nodes = static_cast<int>(vector.size());
  const int n_ranks = count_of_ranks(communicator_);
  std::vector<int> starts;
  std::vector<int> counts;
  for (int rank = 0; rank < n_ranks; ++rank) {
    starts.push_back(Partition::first_node(n_nodes, rank, n_ranks));
    counts.push_back(Partition::first_node(n_nodes, rank + 1, n_ranks) - starts.back());
  }
  std::vector<double> all(n_nodes);
  MPI_Allgatherv(vector.begin(), partition_.n_owned, MPI_DOUBLE, all.data(), counts.data(), starts.data(),
                 MPI_DOUBLE, communicator_);
  return all;
}

int Layout::entry(int row, int column) const
{
  return static_cast<int>(std::find(columns_ + row_starts_[row], columns_ + row_starts_[row + 1], column) -
                          columns_);
}

Block::Block(const Layout &layout) : layout_(layout), matrix_(Copy, layout.graph())
{
  matrix_.FillComplete();
  int *row_starts = nullptr;
  int *columns = nullptr;
  matrix_.ExtractCrsDataPointers(row_starts, columns, values_);
}

void Block::set_zero()
{
  std::fill_n(values_, layout_.n_entries(), 0.);
}

void Block::assign(const Block &other, const NodalVector &diagonal)
{
  std::copy_n(other.values_, layout_.n_entries(), values_);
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

// Epetra's own products copy the whole vector to add the ghosts, and memory bandwidth is what limits them.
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
