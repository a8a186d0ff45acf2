#pragma once

#include <imbibe/model/reservoir.h>

namespace imbibe
{
/// One of a printer's drops. It keeps its footprint from when it lands until it is absorbed.
struct PatternDrop
{
  Disc disc;
  double volume;
  double time;
  std::optional<double> concentration = {}; ///< Of a solute; all drops have one, or none.
};

using DropPattern = std::vector<PatternDrop>;

/// One that lands just then does not count yet.
std::vector<Disc> landed_before(const DropPattern &drops, double time);

/// Drops that overlap share their liquid.
std::shared_ptr<const Reservoir> drops_in_turn(DropPattern drops);
} // namespace imbibe
