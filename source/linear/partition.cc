#include <imbibe/linear/partition.h>

#include <algorithm>
#include <cstdint>
#include <numeric>

namespace imbibe
{
namespace
{
int first_node(int n_nodes, int rank, int n_ranks)
{
  return static_cast<int>(std::int64_t{n_nodes} * rank / n_ranks);
}
} // namespace

Partition::Partition(const Mesh &mesh, int rank, int n_ranks)
    : first(first_node(static_cast<int>(mesh.nodes.size()), rank, n_ranks)),
      n_owned(first_node(static_cast<int>(mesh.nodes.size()), rank + 1, n_ranks) - first), nodes(n_owned)
{
  const auto is_owned = [&](int node) { return owns(node); };
  std::vector<int> ghosts;
  for (const Mesh::Cell &cell : mesh.cells)
    if (std::any_of(cell.begin(), cell.end(), is_owned)) {
      cells.push_back(cell);
      std::remove_copy_if(cell.begin(), cell.end(), std::back_inserter(ghosts), is_owned);
    }
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());

  std::iota(nodes.begin(), nodes.end(), first);
  nodes.insert(nodes.end(), ghosts.begin(), ghosts.end());
  for (Mesh::Cell &cell : cells)
    for (int &node : cell)
      node = local(node);
}

int Partition::local(int node) const
{
  if (owns(node))
    return node - first;
  const auto ghost = std::lower_bound(nodes.begin() + n_owned, nodes.end(), node);
  return ghost != nodes.end() && *ghost == node ? static_cast<int>(ghost - nodes.begin()) : -1;
}
} // namespace imbibe
