#pragma once

#include <imbibe/fixed_grid/results/measures.h>

// Where a sheet is wet. A gradual front may be taken at any level of the wetness. All is collective.
namespace imbibe
{
/// Its minus_y is towards the sheet's left end.
Extents extents_in_sheet(const Plumes &plumes, double level);

/// Within the front. A sharp one's cells count by their saturations.
double wet_area(const Plumes &plumes, double level);
} // namespace imbibe
