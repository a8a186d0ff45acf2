#pragma once

#include <imbibe/fit/inference/search.h>

namespace imbibe
{
/// Without a line's end.
inline constexpr const char *fit_header =
    "parameter,value,low,high,unit,misfit,sorptivity,sorptivity_low,sorptivity_high";

/// Those of fit.csv, likewise.
std::vector<std::string> fit_rows(const FitProblem &problem, const FitResult &result);

/// The fitted case, up to the data's last time. Throws RunFailure.
Case best_case(const FitProblem &problem, const FitResult &result);

/// fit.csv, correlations.csv, residuals.csv and fitted.prm.
void write_fit_files(const FitProblem &problem, const FitResult &result, const std::string &caveat);
} // namespace imbibe
