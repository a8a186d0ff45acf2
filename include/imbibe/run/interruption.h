#pragma once

#include <imbibe/interrupted.h>
#include <imbibe/phase_times.h>
#include <imbibe/ranks.h>

#include <filesystem>
#include <string>

namespace imbibe
{
/// Makes SIGTERM, SIGINT and SIGUSR1 ask for a checkpoint and a stop. A second SIGINT ends the process at
/// once.
void catch_signals();

/// While it lives there is nothing to save, so those signals end the process at once, as stopped early.
class NothingToSave
{
public:
  NothingToSave();
  NothingToSave(const NothingToSave &) = delete;
  NothingToSave &operator=(const NothingToSave &) = delete;
  ~NothingToSave();
};

inline constexpr const char *by_wall_time = "Checkpoint/Wall time limit";
inline constexpr const char *resume_advice = ". To go on, run again with --set Resume=true";
inline constexpr const char *stall_note = ".stalled";

/// Why this process should stop now, or nothing: a signal, the stop file, or a wall time limit that a further
/// piece of work, as long as the longest so far, could pass. Before any work the limit does not count, or a
/// job that resubmits itself might never end.
std::string reason_to_stop(double wall_time_limit, double longest_work,
                           const std::filesystem::path &stop_file);

/// While it lives, work is stopped for those reasons, between its steps and within long ones. It throws
/// Interrupted on all ranks.
class Watch
{
public:
  Watch(double wall_time_limit, const std::filesystem::path &stop_file, const Ranks &ranks);

  /// Collective. The limit does not stop short steps that may overrun it.
  template <typename Step>
  void take_step(const Step &step, bool may_overrun = false)
  {
    check(may_overrun ? 0 : longest_step);
    step_began_ = clock_.elapsed();
    step();
    longest_step = std::max(longest_step, clock_.elapsed() - step_began_);
  }

  /// Before work that will take this long. Collective.
  void check(double work) const;

  double longest_step = 0;

private:
  std::string reason_to_break_off() const;

  double wall_time_limit_;
  std::filesystem::path stop_file_;
  MPI_Comm communicator_;
  PhaseTimes clock_;
  double step_began_ = 0;
  Interrupter interrupter_;
};

/// Notes in a run's directory that the limit broke off its first piece of work. Throws RunFailure if that has
/// happened before with as much time, since resuming would then never end.
void note_stall(const std::filesystem::path &directory, double wall_time_limit);
} // namespace imbibe
