#pragma once

#include <imbibe/case/case.h>
#include <imbibe/ranks.h>
#include <imbibe/text/rows.h>

namespace imbibe
{
struct Outcome
{
  Row last_row;             ///< Of statistics.csv.
  std::string interruption; ///< Why the run stopped early, with a checkpoint; empty if it finished.
  double longest_work = 0;  ///< The most seconds between two chances to stop; 0 if there was nothing to do.
  Row errors = {};          ///< Of the last row's leading columns, if they were estimated.
};

struct RunOptions
{
  bool quiet = false;

  /// The run also stops early if this file appears. That is how the cases of a sweep stop one another.
  std::filesystem::path stop_file;

  /// Whether what is in the directory belongs with this run, as a fit's files do, and is not to be set aside.
  bool adds_to_directory = false;
};

/// Runs a case into its output directory. Collective. Throws InputError before it changes any result, and
/// RunFailure after it has written the last good state.
Outcome run_case(const Case &input, const Ranks &ranks, const RunOptions &options = {});
} // namespace imbibe
