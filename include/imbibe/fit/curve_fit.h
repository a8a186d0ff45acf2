#pragma once

#include <imbibe/fit/surrogate/run_cache.h>
#include <imbibe/study/sharing.h>

namespace imbibe
{
/// What a team of ranks carries from one curve to the next.
struct FitMemory
{
  Histories runs;
  bool has_done_new =
      false; ///< The wall time limit counts only once there is something to show for this launch.
};

/// From the search to the best run's output. The result has the rows of fit.csv as "row 0", "row 1" and so
/// on, the "warnings", and the "cause" if the best run failed. Collective.
JobResult fit_and_report(const FitPlan &plan, const FitProblem &problem, const Ranks &ranks,
                         const std::filesystem::path &stop_file, FitMemory &memory);
} // namespace imbibe
