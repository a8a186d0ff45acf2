#pragma once

#include <imbibe/model/drawing_area.h>

namespace imbibe
{
/// One of a printer's drops. It keeps its footprint from when it lands until it is absorbed.
struct PatternDrop
{
  Disc disc;
  double volume;
  double time;
};

using DropPattern = std::vector<PatternDrop>;
} // namespace imbibe
