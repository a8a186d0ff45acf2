#pragma once

#include <imbibe/fixed_grid/solute/holding.h>

namespace imbibe
{
/// Takes the solute's fields through a step of the liquid, in substeps of its own. Collective.
void transport(const Holding &holding, const AcceptedStep &step, Fields &fields);
} // namespace imbibe
