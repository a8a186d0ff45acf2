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

/// Throws InputError if cases cannot differ in it. Returns its proper path.
std::string varied_path(const Settings &settings, const std::string &typed, const Origin &origin);

/// One case run with several sets of some parameters' values, each in a folder of its own.
struct Sweep
{
  std::vector<std::string> paths;
  std::vector<std::vector<std::string>> values; ///< Of each case. An empty one leaves the case file's.
  std::vector<Case> cases;
  std::filesystem::path directory;
  std::set<std::string> folders = {};
  std::string table = {}; ///< The file that listed them, if one did. A copy is kept.
};

inline constexpr std::size_t most_cases = 10'000;

/// Reads and checks one more. Throws InputError.
void add_case(Sweep &sweep, const Settings &settings, const std::vector<std::string> &values,
              const Origin &origin);

/// Every combination; the last parameter varies fastest. Throws InputError.
Sweep plan_sweep(const Settings &settings, const std::vector<Axis> &axes);

struct SweepResult
{
  ExitStatus status = stopped_early;
  Row last_row; ///< Empty unless the case finished.
  Row errors = {};
};

/// Shares the cases out among the ranks, and writes summary.csv. A case that fails does not stop the others.
/// Collective. `conclude` is called on the root rank while the directory is still locked, if all
/// have finished, or all of a table's have been tried.
ExitStatus run_sweep(const Sweep &sweep, const Ranks &ranks,
                     const std::function<void(const std::vector<SweepResult> &)> &conclude = {});
} // namespace imbibe
