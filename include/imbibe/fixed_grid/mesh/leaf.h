#pragma once

#include <imbibe/point.h>

#include <array>
#include <cstdint>

namespace imbibe
{
/// x, y and z. An axisymmetric grid lies in the plane y = 0, with x = r.
using Place = std::array<double, 3>;

inline Point meridional(const Place &x)
{
  return {std::sqrt(x[0] * x[0] + x[1] * x[1]), x[2]};
}

/// A cell of the tree: a square or a cube whose size is a power of two. Such coordinates are said to be on
/// the lattice; a Domain places them in the substrate.
struct Leaf
{
  Place corner; ///< The lowest in every coordinate.
  double size;
};

/// Two leaves share more than a side only if one lies in the other.
inline bool overlap(const Leaf &a, const Leaf &b)
{
  for (int axis = 0; axis < 3; ++axis)
    if (a.corner[axis] >= b.corner[axis] + b.size || b.corner[axis] >= a.corner[axis] + a.size)
      return false;
  return true;
}

/// A leaf's corner in units of its size, and that size's binary logarithm. It is part of the checkpoint
/// format.
using LeafKey = std::array<std::int32_t, 4>;

inline LeafKey key_of(const Leaf &leaf)
{
  const auto index = [&](int axis) { return static_cast<std::int32_t>(leaf.corner[axis] / leaf.size); };
  return {index(0), index(1), index(2), std::ilogb(leaf.size)};
}

inline Leaf leaf_of(const LeafKey &key)
{
  const double size = std::ldexp(1., key[3]);
  return {{key[0] * size, key[1] * size, key[2] * size}, size};
}
} // namespace imbibe
