#pragma once

#include <imbibe/fit/surrogate/forward_run.h>
#include <imbibe/io/checkpoint.h>
#include <imbibe/phase_times.h>

namespace imbibe
{
/// Every forward run so far. Curves that differ only in their data share them.
using Histories = std::map<std::string, History>;

/// Makes a fit's forward runs, each but once, side by side on the ranks. They are its checkpoint too: a
/// resumed fit begins again, and finds them done. Every call is collective.
class RunCache
{
public:
  /// Only the root need have the saved ones. `report` is called on the root after each batch of runs.
  RunCache(const FitProblem &problem, Histories &known, const std::optional<Record> &saved,
           const Ranks &ranks, std::filesystem::path stop_file, std::function<void(const RunCache &)> report);

  /// Those that do not reach the goal are run, and on to the further one. Throws Interrupted.
  std::vector<const History *> fetch(const std::vector<ForwardRun> &runs, const Goal &goal,
                                     const Goal &further);

  /// How many were run, not found.
  int count() const { return count_; }

  double seconds() const { return clock_.elapsed(); }

  void write_checkpoint();

  /// The one that the problem asks to go on from, if any. Throws InputError if it is of another fit.
  static std::optional<Record> find_saved(const FitProblem &problem);

private:
  std::string key_of(const ForwardRun &run) const;
  void run_side_by_side(const std::vector<ForwardRun> &runs, const Goal &goal);
  History run_on(const Ranks &team, const ForwardRun &run, const Goal &goal);

  const FitProblem &problem_;
  Histories &known_;
  const Ranks &ranks_;
  std::filesystem::path stop_file_;
  std::function<void(const RunCache &)> report_;
  std::set<std::string> used_;
  int count_ = 0;

  PhaseTimes clock_;
  double longest_step_ = 0;
  double last_checkpoint_ = 0;
};
} // namespace imbibe
