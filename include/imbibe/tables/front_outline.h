#pragma once

#include <imbibe/point.h>

#include <string>
#include <vector>

namespace imbibe
{
struct ListedPoint
{
  Point point;
  std::size_t line = 0;
};

/// Points as they were clicked or computed: in any order, of one half of a front or of both.
using ListedCurve = std::vector<ListedPoint>;

struct BoundingBox
{
  Point low;
  Point high;
};

BoundingBox bounds_of(const ListedCurve &outline);

struct OutlineSource
{
  std::string name;
  bool is_in_metres = false;
  bool has_depth = false; ///< Its z is said to grow downwards.
};

/// The front from its contact line to its tip, without a flaw. Adds a warning for each change that this
/// takes, beyond rounding and direction. Throws InputError.
ListedCurve as_front(ListedCurve outline, const OutlineSource &source, std::vector<std::string> &warnings);
} // namespace imbibe
