#pragma once

#include <imbibe/fit/problem.h>
#include <imbibe/study/sharing.h>

namespace imbibe
{
/// The checks that need the disk. It changes nothing there. Throws InputError.
void check_fit(const FitPlan &plan);

/// Checks every curve, and returns a summary. Throws InputError.
std::string validate_fit(const FitPlan &plan);

/// Fits every curve and writes the results. Several curves are shared out among the ranks, and one that fails
/// does not stop the others. Collective.
ExitStatus run_fit(const FitPlan &plan, const Ranks &ranks);
} // namespace imbibe
