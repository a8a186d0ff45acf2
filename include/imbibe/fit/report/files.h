#pragma once

#include <imbibe/fit/inference/search.h>

namespace imbibe
{
/// Without a line's end.
inline constexpr const char *fit_header =
    "parameter,value,low,high,unit,misfit,sorptivity,sorptivity_low,sorptivity_high";

/// They come last, after those that only a table of many curves has.
inline constexpr const char *later_fit_header =
    ",conductivity_at_head,conductivity_at_head_low,conductivity_at_head_high";
std::string later_fit_cells(const FitResult &result);

/// Those of fit.csv up to there.
std::vector<std::string> fit_rows(const FitProblem &problem, const FitResult &result);

/// The fitted case, up to the data's last time. Throws RunFailure.
Case best_case(const FitProblem &problem, const FitResult &result);

/// fit.csv, correlations.csv, residuals.csv and fitted.prm.
void write_fit_files(const FitProblem &problem, const FitResult &result, const std::string &caveat);
} // namespace imbibe
