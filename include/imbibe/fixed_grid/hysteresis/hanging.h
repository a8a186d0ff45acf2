#pragma once

#include <imbibe/fixed_grid/richards/balance.h>

// Liquid behind a sharp front that nothing feeds, and that hysteresis holds.
namespace imbibe
{
/// How far the suction could rise, in liquid that reaches this deep, before a pore empties. It hangs unless
/// that is negative.
double spare_suction(double depth, const Model &model);

/// Whether liquid that reaches this deep would fall within one of the layers.
bool is_too_tall(double depth, const Model &model);

/// If nothing acts on the liquid in this step, and it can hang, guesses a hydrostatic pressure at which no
/// pore fills or empties. That solves the step as it stands. Without weight, in pores of one size, it needs
/// no hysteresis for that. Collective.
void guess_hanging(Liquid &liquid, const GridStep &step, const Substrate &substrate, const Model &model);
} // namespace imbibe
