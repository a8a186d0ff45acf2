#pragma once

#include <imbibe/fixed_grid/mesh/window.h>

#include <unordered_set>

namespace imbibe
{
/// A square of the surface with all that lies beneath it, by its corner in units of its side.
using Tile = std::array<std::int32_t, 2>;
inline constexpr double tile_side = 2; // on the lattice
Tile tile_at(const Place &on_lattice);

class TileWindow : public Window
{
public:
  /// Sorted.
  explicit TileWindow(std::vector<Tile> open);

  bool hides(const Leaf &leaf) const override;
  bool hides(Tile tile) const { return hides({{tile_side * tile[0], tile_side * tile[1], 0}, tile_side}); }
  bool is_plain(const Leaf &leaf) const override { return leaf.size <= tile_side && !hides(leaf); }
  void save(Record &saved) const override;

  const std::vector<Tile> tiles;

private:
  std::unordered_set<std::uint64_t> squares_; ///< The tiles, and the larger squares that hold any.
};
} // namespace imbibe
