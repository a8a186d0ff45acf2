#pragma once

#include <imbibe/fixed_grid/richards/process.h>

#include <memory>

namespace imbibe
{
/// Notes when the front first passes each cell. The frames show that as arrival_time, in this unit of time;
/// it is NaN where the front has not been.
std::shared_ptr<const Process> arrival_times(double time_scale);
} // namespace imbibe
