#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
/// At time 0.
double drawing_radius(const Case &input);

/// Refuses a mesh too large to hold before it is made. Throws StageFailure for one that cannot be made.
void check_mesh(Settings &settings, const Front &front, const Case &input);
} // namespace imbibe
