#pragma once

#include <imbibe/fixed_grid/richards/supply.h>

#include <vector>

namespace imbibe
{
/// Along the fed edge; or under each pool, where the sheet has the pool's pressure.
std::vector<Inlet> inlets_of_sheet(const std::vector<GridPool> &pools, const Substrate &substrate);
} // namespace imbibe
