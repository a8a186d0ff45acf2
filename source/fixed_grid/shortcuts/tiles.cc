#include <imbibe/fixed_grid/shortcuts/tiles.h>
#include <imbibe/text/base64.h>

namespace imbibe
{
namespace
{
/// No box is larger than a tile doubled this often.
constexpr int most_doublings = 24;

std::uint64_t square_number(double x, double y, int doublings)
{
  constexpr int bits = 28;
  const double side = tile_side * (1 << doublings);
  const auto index = [&](double value) {
    return static_cast<std::uint64_t>(std::floor(value / side) + (1 << (bits - 1)));
  };
  return (((static_cast<std::uint64_t>(doublings) << bits) | index(x)) << bits) | index(y);
}
} // namespace

Tile tile_at(const Place &on_lattice)
{
  return {static_cast<std::int32_t>(std::floor(on_lattice[0] / tile_side)),
          static_cast<std::int32_t>(std::floor(on_lattice[1] / tile_side))};
}

TileWindow::TileWindow(std::vector<Tile> open) : tiles(std::move(open))
{
  for (const auto [i, j] : tiles)
    for (int doublings = 0; doublings <= most_doublings; ++doublings)
      if (!squares_.insert(square_number(tile_side * i, tile_side * j, doublings)).second)
        break;
}

bool TileWindow::hides(const Leaf &leaf) const
{
  const int doublings = leaf.size > tile_side ? std::ilogb(leaf.size / tile_side) : 0;
  return squares_.count(square_number(leaf.corner[0], leaf.corner[1], doublings)) == 0;
}

void TileWindow::save(Record &saved) const
{
  saved.set_text("tiles", tiles.empty() ? "none" : to_base64(tiles));
}
} // namespace imbibe
