#pragma once

#include <imbibe/fixed_grid/solute/holding.h>

// What a solute asks of the liquid's steps and cells.
namespace imbibe
{
/// That in which the solute's fronts stay in the cells that lie ready for them, at the flows of an instant.
/// Collective.
double longest_transport(const Holding &holding, const AcceptedStep &instant);

/// What it asks of the own cells. Collective.
std::vector<double> sizes_for_transport(const Holding &holding, const ComingStep &step);
} // namespace imbibe
