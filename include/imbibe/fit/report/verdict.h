#pragma once

#include <imbibe/fit/inference/search.h>

namespace imbibe
{
/// A fit in words.
struct Verdict
{
  std::vector<std::string> lines;
  std::vector<std::string> warnings;
  std::string caveat = {}; ///< For whoever runs the fitted case; empty if its values are sound.
};

Verdict verdict_on(const FitProblem &problem, const FitResult &result);

std::string values_in_words(const FitProblem &problem, const Vector &coordinates);

/// The values and their intervals, on one line.
std::string in_brief(const FitProblem &problem, const FitResult &result);

/// The warning that a permeability fitted with a sharp front gets; empty for any other fit.
std::string caveat_on_model(const FitProblem &problem);

/// The root mean square of the residuals, each over the largest reading of its column.
double relative_misfit(const FitProblem &problem, const FitResult &result);
} // namespace imbibe
