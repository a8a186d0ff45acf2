#pragma once

#include <imbibe/fit/unknowns.h>

namespace imbibe
{
/// One curve, and the case to fit to it.
struct FitProblem
{
  std::string name; ///< Empty unless there are several curves.
  std::filesystem::path directory;
  std::string fault; ///< Why it cannot be fitted; then nothing below is set.

  Settings settings;             ///< Without Fit, and not yet read.
  Assignments own_settings = {}; ///< Those among them that come from the curve's rows.
  Case guess = {};
  std::vector<Datum> data = {};
  std::vector<Unknown> unknowns = {};
  double time_offset = 0; ///< These two hold unless they are fitted.
  double volume_offset = 0;

  /// The value of an offset.
  double offset(Unknown::Role role, const Vector &coordinates) const;
};

struct FitPlan
{
  std::vector<FitProblem> curves;
  std::filesystem::path directory;
  bool makes_best_run = true;
  std::vector<std::string> warnings = {};

  bool has_many() const { return !curves.front().name.empty(); }
};

/// Makes every check of a fit's input, and changes nothing on disk. Throws InputError, unless the fault lies
/// with only some of several curves.
FitPlan plan_fit(Settings settings);

/// The same settings, for a run that ends at this time.
Settings ending_at(Settings settings, double end_time);
} // namespace imbibe
