#pragma once

#include <imbibe/fixed_grid/grid_stepper.h>
#include <imbibe/text/record.h>

// The fixed grid's part of a checkpoint. Both are collective.
namespace imbibe
{
Record grid_record(const GridStepper &stepper, const GridProblem &problem);
void restore_from(const Record &saved, GridStepper &stepper);
} // namespace imbibe
