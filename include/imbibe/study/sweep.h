#pragma once

#include <imbibe/run/run.h>
#include <imbibe/study/sharing.h>

namespace imbibe
{
/// A parameter, and the values that a sweep gives it.
struct Axis
{
  std::string path;
  std::vector<std::string> values;
};

/// From "Section/Name=a,b,c". Throws InputError.
Axis read_axis(const Settings &settings, const std::string &assignment);

/// One case run with every combination of some parameters' values, each in a folder of its own.
struct Sweep
{
  std::vector<std::string> paths;
  std::vector<std::vector<std::string>> values; ///< Of each case; the last parameter varies fastest.
  std::vector<Case> cases;
  std::filesystem::path directory;
};

/// Checks every case. Throws InputError.
Sweep plan_sweep(const Settings &settings, const std::vector<Axis> &axes);

struct SweepResult
{
  ExitStatus status = stopped_early;
  Row last_row; ///< Empty unless the case finished.
  Row errors = {};
};

/// Shares the cases out among the ranks, and writes summary.csv. A case that fails does not stop the others.
/// Collective. `conclude` is called on the root rank while the directory is still locked.
ExitStatus run_sweep(const Sweep &sweep, const Ranks &ranks,
                     const std::function<void(const std::vector<SweepResult> &)> &conclude = {});
} // namespace imbibe
