#pragma once

#include <filesystem>
#include <string>

namespace imbibe
{
/// Makes SIGTERM, SIGINT and SIGUSR1 ask for a checkpoint and a stop. A second SIGINT ends the process at
/// once.
void catch_signals();

/// Why this process should stop now, or nothing: a signal, the stop file, or a wall time limit that a further
/// piece of work, as long as the longest so far, could pass. Before any work the limit does not count, or a
/// job that resubmits itself might never end.
std::string reason_to_stop(double wall_time_limit, double longest_work,
                           const std::filesystem::path &stop_file);
} // namespace imbibe
