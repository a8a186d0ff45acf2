#pragma once

#include <imbibe/point.h>

namespace imbibe
{
/// The grid takes a sheet for an upright section, since gravity and layers go by its depth. So the depth runs
/// along x from the sheet's left end, and r along y from its least. The depth is stretched like any other,
/// which takes care of a machine direction.
struct SheetAxes
{
  /// From r and z to x and y, and back. All are dimensionless.
  Point in_plan(Point on_grid) const { return {corner.r - stretch * on_grid.z, corner.z + on_grid.r}; }
  Point on_grid(Point in_plan) const { return {in_plan.z - corner.z, (corner.r - in_plan.r) / stretch}; }

  Point corner; ///< The least x and y.
  double stretch = 1;
};
} // namespace imbibe
