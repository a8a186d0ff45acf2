#include <imbibe/fixed_grid/mesh/window.h>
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

LeafKey key_of(const Leaf &leaf)
{
  const auto index = [&](int axis) { return static_cast<std::int32_t>(leaf.corner[axis] / leaf.size); };
  return {index(0), index(1), index(2), std::ilogb(leaf.size)};
}

Leaf leaf_of(const LeafKey &key)
{
  const double size = std::ldexp(1., key[3]);
  return {{key[0] * size, key[1] * size, key[2] * size}, size};
}

Tile tile_at(const Place &on_lattice)
{
  return {static_cast<std::int32_t>(std::floor(on_lattice[0] / tile_side)),
          static_cast<std::int32_t>(std::floor(on_lattice[1] / tile_side))};
}

Window::Window(std::vector<Tile> tiles) : tiles_(std::move(tiles))
{
  for (const auto [i, j] : tiles_)
    for (int doublings = 0; doublings <= most_doublings; ++doublings)
      if (!open_.insert(square_number(tile_side * i, tile_side * j, doublings)).second)
        break;
}

Window Window::restore(const Record &saved)
{
  if (saved.has("tiles"))
    return Window(from_base64<Tile>(saved.get_text("tiles")));
  return Window(saved.has("core") ? saved.number("core") : 0);
}

void Window::save(Record &saved) const
{
  if (!tiles_.empty())
    saved.set_text("tiles", to_base64(tiles_));
  if (core_ > 0)
    saved.set("core", core_);
}

bool Window::hides(const Leaf &leaf) const
{
  if (tiles_.empty())
    return core_ > 0 && leaf.corner[0] + leaf.size <= core_;
  const int doublings = leaf.size > tile_side ? std::ilogb(leaf.size / tile_side) : 0;
  return open_.count(square_number(leaf.corner[0], leaf.corner[1], doublings)) == 0;
}
} // namespace imbibe
