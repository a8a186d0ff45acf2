#pragma once

#include <imbibe/front/front.h>

#include <array>
#include <vector>

namespace imbibe
{
/// The straight-sided triangulation under construction, with the two operations that improve it.
class Skeleton
{
public:
  static constexpr int none = -1;

  struct Vertex
  {
    Point position;
    double site = none; ///< The parameter on the front, for a vertex that lies on it.

    bool on_front() const { return site >= 0; }
    bool on_boundary() const { return on_front() || position.r == 0 || position.z == 0; }
  };

  /// Side k runs from vertex k to vertex k + 1, anticlockwise.
  struct Cell
  {
    std::array<int, 3> vertices{};
    std::array<int, 3> neighbours{none, none, none};
  };

  struct Side
  {
    int cell;
    int k;
  };

  /// Finds the neighbours. The front must outlive the skeleton.
  Skeleton(const Front &front, std::vector<Vertex> vertices, std::vector<Cell> cells);

  const std::vector<Vertex> &vertices() const { return vertices_; }
  const std::vector<Cell> &cells() const { return cells_; }
  int n_cells() const { return static_cast<int>(cells_.size()); }

  /// Offset 0 is where the side starts, 1 where it ends, 2 the vertex opposite.
  int vertex(Side side, int offset) const { return cells_[side.cell].vertices[(side.k + offset) % 3]; }
  Point position(Side side, int offset) const { return vertices_[vertex(side, offset)].position; }

  /// The same side seen from the neighbour; its cell is `none` on the boundary.
  Side twin(Side side) const;
  bool on_front(Side side) const;

  /// Halfway along a side, following the front where the side lies on it.
  Vertex middle(Side side) const;

  void move(int vertex, const Vertex &target) { vertices_[vertex] = target; }

  /// Joins a new vertex on the side to the vertices opposite. New cells go to the end.
  void split(Side side, const Vertex &vertex);

  /// Replaces an inner side by the other diagonal of its two cells.
  void flip(Side side);

private:
  int neighbour(Side side, int offset) const { return cells_[side.cell].neighbours[(side.k + offset) % 3]; }
  void replace_neighbour(int cell, int from, int to);
  void split_one_cell(Side side, int vertex, int beyond_start, int beyond_end);

  const Front &front_;
  std::vector<Vertex> vertices_;
  std::vector<Cell> cells_;
};
} // namespace imbibe
