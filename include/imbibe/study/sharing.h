#pragma once

#include <imbibe/study/sweep.h>

namespace imbibe
{
/// Runs a sweep's cases on teams of ranks, and gives every rank all the results. A team that has finished its
/// share takes cases that others have not begun. Collective; the sweep's directory must be locked.
std::vector<SweepResult> run_in_teams(const Sweep &sweep, const Ranks &ranks);
} // namespace imbibe
