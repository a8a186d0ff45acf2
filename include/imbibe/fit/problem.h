#pragma once

#include <imbibe/fit/unknowns.h>

namespace imbibe
{
/// One curve, and the case to fit to it.
struct FitProblem
{
  std::string name; ///< Empty unless there are several curves.
  std::filesystem::path directory;

  Settings settings;             ///< Without Fit, and not yet read.
  Assignments own_settings = {}; ///< Those among them that come from the curve's rows.
  Case guess = {};
  std::optional<Settings> as_read = {}; ///< By the guess.
  std::vector<Datum> data = {};
  std::vector<Unknown> unknowns = {};
  std::vector<std::string> notes = {}; ///< What was done to the data.
  double time_offset = 0;              ///< These two hold unless they are fitted.
  double volume_offset = 0;
  bool has_offsets = false; ///< Given or fitted.
  /// The columns of the whole table, whose curves share their runs.
  std::vector<const Observable *> measured = {};

  /// The value of an offset.
  double offset(Unknown::Role role, const Vector &coordinates) const;
};

/// A table of curves, and the case to fit to each.
class FitPlan
{
public:
  /// Changes nothing on disk. Throws InputError, unless the fault lies with only some of several curves.
  explicit FitPlan(Settings settings);

  std::size_t size() const { return curves_.size(); }
  bool has_many() const { return !name(0).empty(); }
  const std::string &name(std::size_t curve) const { return curves_[curve].name; }
  std::filesystem::path folder(std::size_t curve) const
  {
    return folders_[curve].empty() ? directory : directory / folders_[curve];
  }

  /// Reads and checks one. Throws InputError. Where only the checks matter, another curve may lend its case.
  FitProblem problem(std::size_t curve, const FitProblem *lender = nullptr) const;

  Assignments own_settings(std::size_t curve) const
  {
    return settings_of(*table_, curves_[curve], plain_, settings_.number("Fit/Time offset"));
  }

  std::filesystem::path directory;
  bool makes_best_run;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
  std::optional<FitProblem> first_sound;

private:
  void read_guess(FitProblem &problem, const CurveRows &rows) const;

  mutable Settings settings_;
  Settings plain_;
  std::shared_ptr<DataTable> table_; ///< The curves point into it.
  std::vector<CurveRows> curves_;
  std::vector<std::string> folders_;
};

/// The same settings, for a run that ends at this time.
Settings ending_at(Settings settings, double end_time);
} // namespace imbibe
