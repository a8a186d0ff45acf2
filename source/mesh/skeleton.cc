#include <imbibe/mesh/skeleton.h>

#include <algorithm>
#include <utility>

namespace imbibe
{
Skeleton::Skeleton(const Front &front, std::vector<Vertex> vertices, std::vector<Cell> cells)
    : front_(front), vertices_(std::move(vertices)), cells_(std::move(cells))
{
  // A linked list, for each vertex, of the sides that start there.
  std::vector<int> latest(vertices_.size(), none);
  std::vector<int> earlier(3 * cells_.size());
  for (int id = 0; id < 3 * n_cells(); ++id) {
    const Side side{id / 3, id % 3};
    for (int other = latest[vertex(side, 1)]; other != none; other = earlier[other])
      if (vertex({other / 3, other % 3}, 1) == vertex(side, 0)) {
        cells_[side.cell].neighbours[side.k] = other / 3;
        cells_[other / 3].neighbours[other % 3] = side.cell;
      }
    earlier[id] = std::exchange(latest[vertex(side, 0)], id);
  }
}

Skeleton::Side Skeleton::twin(Side side) const
{
  const int other = neighbour(side, 0);
  if (other == none)
    return {none, 0};
  const auto &corners = cells_[other].vertices;
  return {other,
          static_cast<int>(std::find(corners.begin(), corners.end(), vertex(side, 1)) - corners.begin())};
}

bool Skeleton::on_front(Side side) const
{
  return neighbour(side, 0) == none && vertices_[vertex(side, 0)].on_front() &&
         vertices_[vertex(side, 1)].on_front();
}

Skeleton::Vertex Skeleton::middle(Side side) const
{
  if (!on_front(side))
    return {midpoint(position(side, 0), position(side, 1))};
  const double site = (vertices_[vertex(side, 0)].site + vertices_[vertex(side, 1)].site) / 2;
  return {front_.position(site), site};
}

void Skeleton::replace_neighbour(int cell, int from, int to)
{
  if (cell != none)
    std::replace(cells_[cell].neighbours.begin(), cells_[cell].neighbours.end(), from, to);
}

/// The old cell keeps the half at the side's start.
void Skeleton::split_one_cell(Side side, int added, int beyond_start, int beyond_end)
{
  const int fresh = n_cells();
  const int handed_over = neighbour(side, 1);
  cells_.push_back({{added, vertex(side, 1), vertex(side, 2)}, {beyond_end, handed_over, side.cell}});
  replace_neighbour(handed_over, side.cell, fresh);

  Cell &kept = cells_[side.cell];
  kept.vertices[(side.k + 1) % 3] = added;
  kept.neighbours[side.k] = beyond_start;
  kept.neighbours[(side.k + 1) % 3] = fresh;
}

void Skeleton::split(Side side, const Vertex &vertex)
{
  const Side other = twin(side);
  const int added = static_cast<int>(vertices_.size());
  const int fresh = n_cells();
  vertices_.push_back(vertex);
  split_one_cell(side, added, other.cell == none ? none : fresh + 1, other.cell);
  if (other.cell != none)
    split_one_cell(other, added, fresh, side.cell);
}

void Skeleton::flip(Side side)
{
  const Side other = twin(side);
  const auto turned = [&](Side own, Side far) {
    return Cell{{vertex(own, 2), vertex(own, 0), vertex(far, 2)},
                {neighbour(own, 2), neighbour(far, 1), far.cell}};
  };
  const Cell first = turned(side, other);
  const Cell second = turned(other, side);
  replace_neighbour(first.neighbours[1], other.cell, side.cell);
  replace_neighbour(second.neighbours[1], side.cell, other.cell);
  cells_[side.cell] = first;
  cells_[other.cell] = second;
}
} // namespace imbibe
