#pragma once

#include <imbibe/run/march.h>

namespace imbibe
{
/// A coarser run of the same case to the same end, in memory, from which a run's errors are estimated. If it
/// fails, one that is less coarse takes its place. Every call is collective.
class Companion
{
public:
  /// The run has ended at this time, and perhaps at a limit of its extent. What was saved counts only if it
  /// was for the same end.
  Companion(const Case &input, double end_time, bool ended_at_limit, const Record &saved, const Ranks &ranks);

  bool is_done() const { return !last_row_.empty() || attempt_ == levels_.size(); }

  /// Does a piece of the work.
  void advance();

  /// Empty if every attempt has failed.
  const Row &last_row() const { return last_row_; }

  /// By how many levels of refinement it is coarser.
  double levels() const { return levels_[std::min(attempt_, levels_.size() - 1)]; }

  Record save() const;

private:
  const Case &input_;
  double end_time_;
  double until_;
  const Ranks &ranks_;
  std::vector<double> levels_;
  std::size_t attempt_ = 0;

  std::optional<Record> saved_state_;
  PhaseTimes times_;
  Case coarse_;
  std::optional<March> march_;
  Row last_row_;
};
} // namespace imbibe
