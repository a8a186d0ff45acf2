#pragma once

#include <imbibe/case/resuming.h>
#include <imbibe/io/log.h>
#include <imbibe/io/output_directory.h>
#include <imbibe/io/results.h>
#include <imbibe/phase_times.h>
#include <imbibe/run/run.h>

namespace imbibe
{
/// The open output directory of a run. The root rank holds it.
struct RunOutput
{
  /// It either cuts the results back to the checkpoint, or sets them aside.
  RunOutput(const Case &input, const OutputDirectory &directory,
            const std::optional<FoundCheckpoint> &checkpoint, int n_ranks, const RunOptions &options);
  std::optional<std::filesystem::path> set_aside;
  Log log;
  Results results;
};

/// One that repeats the run, with copies of the tables that it names beside it.
void write_case_file(const Case &input, const std::filesystem::path &path);

std::string version_text();
std::string summary_line(const Row &statistics, const Scales &scales);
std::string phases_line(const PhaseTimes &times);
} // namespace imbibe
