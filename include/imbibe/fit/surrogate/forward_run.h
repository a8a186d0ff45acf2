#pragma once

#include <imbibe/fit/problem.h>
#include <imbibe/fit/surrogate/history.h>
#include <imbibe/ranks.h>

namespace imbibe
{
/// All that tells one forward run of a fit from another.
struct ForwardRun
{
  Assignments assignments;
  double coarsening; ///< In levels of Mesh/Refinement.

  /// In units of the clock. The run lands on this time and on each doubling of it, wherever it is to end. So
  /// a longer run repeats a shorter one exactly.
  double first_landing;
};

/// The time scale of a case that is the same in units of it, or else 1. Throws InputError.
double clock_of(const FitProblem &problem, const Assignments &assignments);

using StepTaker = std::function<void(const std::function<void()> &step)>;

/// In memory. A fault of the case or the run goes into the history. Collective.
History run_forward(const FitProblem &problem, const ForwardRun &run, const Goal &goal, const Ranks &ranks,
                    const StepTaker &take_step);

/// The problem's settings, with those assigned.
Settings with_assignments(const FitProblem &problem, const Assignments &assignments);
} // namespace imbibe
