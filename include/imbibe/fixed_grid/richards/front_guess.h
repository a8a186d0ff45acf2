#pragma once

#include <imbibe/fixed_grid/richards/balance.h>

// A sharp front that only its suction and the pools' pressures drive poses an obstacle problem: the potential
// is positive where the cells are full, and 0 elsewhere. Projected overrelaxation solves that for the cost of
// one or two of Newton's iterations, each of which would move the front by only a cell.
namespace imbibe
{
/// Whether a step with these pools is nearly such a problem, while the liquid is about that deep.
bool suits_front_guess(const std::vector<GridPool> &pools, double depth, const Model &model,
                       const Materials &materials);

/// Sets the guesses for the step's end. It is quickest if the wet layer is about so many cells deep.
/// Collective.
void guess_front(Liquid &liquid, const GridStep &step, const Substrate &substrate, double cells_deep);
} // namespace imbibe
