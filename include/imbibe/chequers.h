#pragma once

#include <array>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

// The edges of a shape on a chequered plane.
namespace imbibe::chequers
{
using Square = std::array<int, 2>;

/// A square inside the shape, and its neighbour outside.
using Exit = std::pair<Square, Square>;

inline Square plus(Square a, Square b)
{
  return {a[0] + b[0], a[1] + b[1]};
}

/// The exits along each edge in turn, with the shape on the left. It is given as a list and as a test.
template <typename IsInside>
std::vector<std::vector<Exit>> rounds_of(const std::vector<Square> &squares, const IsInside &is_inside)
{
  std::set<std::pair<Square, Square>> sides; // a square inside, and the way out of it
  for (const Square at : squares)
    for (const Square out : {Square{1, 0}, {0, 1}, {-1, 0}, {0, -1}})
      if (!is_inside(plus(at, out)))
        sides.emplace(at, out);

  std::vector<std::vector<Exit>> rounds;
  while (!sides.empty()) {
    std::vector<Exit> &round = rounds.emplace_back();
    for (auto [at, out] = *sides.begin(); sides.erase({at, out}) > 0;) {
      round.emplace_back(at, plus(at, out));
      const Square along{-out[1], out[0]};
      const Square ahead = plus(at, along);
      if (!is_inside(ahead))
        out = along;
      else if (is_inside(plus(ahead, out)))
        std::tie(at, out) = std::pair(plus(ahead, out), Square{-along[0], -along[1]});
      else
        at = ahead;
    }
  }
  return rounds;
}
} // namespace imbibe::chequers
