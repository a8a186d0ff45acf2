#pragma once

#include <imbibe/run/run.h>

namespace imbibe
{
enum ExitStatus { finished = 0, run_failed = 1, bad_input = 2, stopped_early = 3 };

/// One case run with several values of one parameter, each in a folder of its own.
struct Sweep
{
  std::string path;
  std::vector<std::string> values;
  std::vector<Case> cases;
  std::filesystem::path directory;
};

/// Checks every case. Throws InputError.
Sweep plan_sweep(const Settings &settings, const std::string &typed_path,
                 const std::vector<std::string> &values);

struct SweepResult
{
  ExitStatus status = stopped_early;
  Row last_row; ///< Empty unless the case finished.
};

/// Shares the cases out among the ranks, and writes summary.csv. A case that fails does not stop the others.
/// Collective. `conclude` is called on the root rank while the directory is still locked.
ExitStatus run_sweep(const Sweep &sweep, const Ranks &ranks,
                     const std::function<void(const std::vector<SweepResult> &)> &conclude = {});
} // namespace imbibe
