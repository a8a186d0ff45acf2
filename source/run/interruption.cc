#include <imbibe/collective.h>
#include <imbibe/errors.h>
#include <imbibe/run/interruption.h>
#include <imbibe/text/text.h>

#include <unistd.h>

#include <chrono>
#include <csignal>
#include <fstream>
#include <limits>

namespace imbibe
{
namespace
{
volatile std::sig_atomic_t caught = 0;
volatile std::sig_atomic_t may_exit = 0;

const std::chrono::steady_clock::time_point launch = std::chrono::steady_clock::now();

extern "C" void note_signal(int signal)
{
  caught = signal;
  if (constexpr std::string_view words = "Stopped early by a signal, while reading the input\n";
      may_exit != 0) {
    [[maybe_unused]] const ssize_t written = write(STDOUT_FILENO, words.data(), words.size());
    _exit(stopped_early);
  }
}
} // namespace

NothingToSave::NothingToSave()
{
  may_exit = 1;
  if (caught != 0)
    note_signal(caught);
}

NothingToSave::~NothingToSave()
{
  may_exit = 0;
}

void catch_signals()
{
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) {
    struct sigaction action = {};
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESTART | (signal == SIGINT ? SA_RESETHAND : 0);
    sigaction(signal, &action, nullptr);
  }
  // A quota or a closed pipe then makes a write fail, instead of ending the process without a word.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

std::string reason_to_stop(double wall_time_limit, double longest_work,
                           const std::filesystem::path &stop_file)
{
  if (const int signal = caught; signal != 0)
    return signal == SIGTERM ? "SIGTERM" : signal == SIGINT ? "SIGINT" : "SIGUSR1";
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - launch;
  if (longest_work > 0 && spent.count() + 2 * longest_work > wall_time_limit)
    return by_wall_time;
  std::error_code ignored;
  return !stop_file.empty() && exists(stop_file, ignored) ? "another part of the job" : "";
}

Watch::Watch(double wall_time_limit, const std::filesystem::path &stop_file, const Ranks &ranks)
    : wall_time_limit_(wall_time_limit), stop_file_(ranks.is_root() ? stop_file : ""),
      communicator_(ranks.communicator()),
      interrupter_([this] { return first_report(reason_to_break_off(), communicator_); })
{}

void Watch::check(double work) const
{
  if (const std::string cause =
          first_report(reason_to_stop(wall_time_limit_, work, stop_file_), communicator_);
      !cause.empty())
    throw Interrupted(cause);
}

/// A short step may finish.
std::string Watch::reason_to_break_off() const
{
  constexpr double short_work = 1.5;     // seconds
  constexpr double time_to_close = 0.01; // of the limit
  if (clock_.elapsed() - step_began_ < short_work)
    return reason_to_stop(wall_time_limit_, 0, {});
  return reason_to_stop(wall_time_limit_, time_to_close * wall_time_limit_, stop_file_);
}

void note_stall(const std::filesystem::path &directory, double wall_time_limit)
{
  const std::filesystem::path note = directory / stall_note;
  if (double earlier = 0; std::ifstream(note) >> earlier && earlier >= wall_time_limit)
    throw RunFailure(std::string(by_wall_time) +
                     " has twice left too little time for a single step. Raise it, " +
                     "use more ranks, or lower Mesh/Refinement");
  std::ofstream(note) << to_text(wall_time_limit, 17) << '\n';
}
} // namespace imbibe
