#pragma once

#include <imbibe/fixed_grid/richards/process.h>

namespace imbibe
{
/// The bare surface loses this rate times its relative permeability.
std::shared_ptr<const Boundary> evaporation(double rate);

/// The bottom stays at zero pressure.
std::shared_ptr<const Boundary> water_table();

/// Far below a moist half-space, the gradient is gravity's alone.
std::shared_ptr<const Boundary> deep_drainage();
} // namespace imbibe
