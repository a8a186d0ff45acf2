#pragma once

#include <imbibe/fixed_grid/march.h>
#include <imbibe/text/record.h>

// The fixed grid's part of a checkpoint. Both are collective.
namespace imbibe
{
Record grid_record(const GridMarch &march, const GridProblem &problem);
void restore_from(const Record &saved, GridMarch &march);
} // namespace imbibe
