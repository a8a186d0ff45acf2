#pragma once

#include <imbibe/mesh/mesh.h>

namespace imbibe
{
/// One rank's share of a mesh: a range of nodes, and every cell that touches them. Neighbouring shares
/// overlap by a layer of cells, so each rank assembles whole rows without communication.
struct Partition
{
  Partition(const Mesh &mesh, int rank, int n_ranks);

  bool owns(int node) const { return node >= first && node < first + n_owned; }

  /// The local number of one of the mesh's nodes, or -1 if this rank does not hold it.
  int local(int node) const;

  int first;
  int n_owned;
  std::vector<int> nodes;        ///< The mesh's number of each local node: the owned ones, then the ghosts.
  std::vector<Mesh::Cell> cells; ///< In local node numbers.
};
} // namespace imbibe
