#pragma once

#include <imbibe/fixed_grid/problem.h>
#include <imbibe/text/record.h>

#include <cstdint>
#include <unordered_set>

namespace imbibe
{
/// A cell of the tree: a square or a cube on the lattice, whose size is a power of two.
struct Leaf
{
  Place corner; ///< The lowest in every coordinate.
  double size;
};

/// A leaf of any box: its corner in units of its size, and that size's binary logarithm.
using LeafKey = std::array<std::int32_t, 4>;
LeafKey key_of(const Leaf &leaf);
Leaf leaf_of(const LeafKey &key);

/// A square of the surface with all that lies beneath it, by its corner in units of its side.
using Tile = std::array<std::int32_t, 2>;
inline constexpr double tile_side = 2; // on the lattice
Tile tile_at(const Place &on_lattice);

/// The part of the lattice that is solved. Cells outside it have no volume, and so stay few.
class Window
{
public:
  /// All of it; or, about an axis, what lies beyond a core. The cells beside the core then stand for it too,
  /// since the flow there is one-dimensional.
  explicit Window(double core = 0) : core_(core) {}

  /// Sorted, and at least one.
  explicit Window(std::vector<Tile> tiles);

  static Window restore(const Record &saved);
  void save(Record &saved) const;

  double core() const { return core_; }
  const std::vector<Tile> &tiles() const { return tiles_; }
  bool hides(const Leaf &leaf) const;
  bool hides(Tile tile) const { return hides({{tile_side * tile[0], tile_side * tile[1], 0}, tile_side}); }

private:
  double core_ = 0;
  std::vector<Tile> tiles_;
  std::unordered_set<std::uint64_t> open_; ///< The tiles, and the larger squares that hold any.
};
} // namespace imbibe
