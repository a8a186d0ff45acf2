#pragma once

#include <imbibe/study/sweep.h>

namespace imbibe
{
/// What three values from successive levels of refinement say about their limit.
struct Extrapolation
{
  std::optional<double> order; ///< Nothing unless they approach a limit from one side.
  double value = 0;
  double error = 0;
};

Extrapolation extrapolate(double coarse, double middle, double fine);

/// The case at its own Mesh/Refinement and at the levels above it.
Sweep plan_convergence(const Settings &settings, int n_levels);

/// Prints the table, and writes it to convergence.csv.
void report_convergence(const Sweep &sweep, const std::vector<SweepResult> &results);
} // namespace imbibe
