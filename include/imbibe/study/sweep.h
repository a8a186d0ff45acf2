#pragma once

#include <imbibe/io/manifest.h>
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

/// Throws InputError if cases cannot differ in it. Returns its proper path, with the entry of a list
/// if it names one, as in "Layers/Depths[2]".
std::string varied_path(const Settings &settings, const std::string &typed, const Origin &origin);

/// That of such a path.
const Pattern &varied_pattern(const Settings &settings, const std::string &path);

/// One case run with several sets of some parameters' values, each in a folder of its own.
struct Sweep
{
  explicit Sweep(const Settings &base)
      : settings(base), directory(Settings(base).output_path("Output/Directory"))
  {}

  /// An empty value leaves the case file's.
  void add(std::vector<std::string> own, const Origin &origin);

  /// Reads and checks one, and notes its numbers. Throws InputError.
  Case read(std::size_t index, bool is_skimmed = false);

  Settings settings;
  TableShelf shelf;
  std::filesystem::path directory;
  std::vector<std::string> paths;
  std::vector<std::vector<std::string>> values; ///< Of each case, like the next two.
  std::vector<Origin> origins;
  Manifest manifest{"cases"};
  std::set<std::string> folders;
  std::vector<Case> cases; ///< Once they are read, if they are to be run.

  std::string table;                            ///< The file that listed them, if one did. A copy is kept.
  std::vector<std::vector<std::string>> labels; ///< The cells of each of the manifest's.
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

inline constexpr std::size_t most_cases = 10'000;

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
