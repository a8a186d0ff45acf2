#pragma once

#include <imbibe/fixed_grid/richards/process.h>
#include <imbibe/model/evaporation.h>

namespace imbibe
{
/// What the air takes from the bare part of a face, whose areas count by this factor.
std::shared_ptr<const Boundary> evaporating_face(FaceName face, const Evaporation &evaporation,
                                                 double factor = 1);

/// The bottom stays at zero pressure.
std::shared_ptr<const Boundary> water_table();

/// The gradient at the bottom is gravity's alone. Far below a moist half-space, that is no result.
std::shared_ptr<const Boundary> free_drainage(bool is_far_below);

/// The bottom drips wherever its pressure would pass zero.
std::shared_ptr<const Boundary> seepage_face();
} // namespace imbibe
