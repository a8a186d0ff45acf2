#pragma once

#include <imbibe/fixed_grid/problem.h>
#include <imbibe/model/stops.h>

// What a flat front tells about a run before it is made. Times count from when the supply begins.
namespace imbibe
{
/// When the reservoir first gives anything.
double onset(const GridProblem &problem);

/// About how deep the liquid gets in a time, and the reverse.
double depth_after(double time, const GridProblem &problem);
double time_to_reach(double depth, const GridProblem &problem);

/// About the depth at which the first of these stops is reached, or the shallowest drop is gone.
double depth_at_stop(const GridProblem &problem, const Stops &stops);

/// The drawing area's. Of a shape other than a disc or a strip it is rough.
double surface_area(const GridProblem &problem);

/// For a first result of this depth.
FirstPlume first_plume(double depth, double end_time, const GridProblem &problem);

/// The same for one of a pattern's drops.
FirstPlume first_plume(const PatternDrop &drop, const GridProblem &problem);
} // namespace imbibe
