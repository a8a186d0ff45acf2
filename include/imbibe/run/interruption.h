#pragma once

#include <filesystem>
#include <string>

namespace imbibe
{
/// Makes SIGTERM, SIGINT and SIGUSR1 ask for a checkpoint and a stop. A second SIGINT ends the process at
/// once.
void catch_signals();

inline constexpr const char *by_wall_time = "Checkpoint/Wall time limit";
inline constexpr const char *resume_advice = ". To go on, run again with --set Resume=true";
inline constexpr const char *stall_note = ".stalled";

/// Why this process should stop now, or nothing: a signal, the stop file, or a wall time limit that a further
/// piece of work, as long as the longest so far, could pass. Before any work the limit does not count, or a
/// job that resubmits itself might never end.
std::string reason_to_stop(double wall_time_limit, double longest_work,
                           const std::filesystem::path &stop_file);

/// The same in the middle of a piece of work that has lasted this long. A short one may finish.
std::string reason_to_break_off(double wall_time_limit, double lasted,
                                const std::filesystem::path &stop_file);

/// Notes in a run's directory that the limit broke off its first piece of work. Throws RunFailure if that has
/// happened before with as much time, since resuming would then never end.
void note_stall(const std::filesystem::path &directory, double wall_time_limit);
} // namespace imbibe
