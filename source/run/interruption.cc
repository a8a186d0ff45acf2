#include <imbibe/run/interruption.h>

#include <chrono>
#include <csignal>

namespace imbibe
{
namespace
{
volatile std::sig_atomic_t caught = 0;

const std::chrono::steady_clock::time_point launch = std::chrono::steady_clock::now();

extern "C" void note_signal(int signal)
{
  caught = signal;
}
} // namespace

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
    return "Checkpoint/Wall time limit";
  std::error_code ignored;
  return !stop_file.empty() && exists(stop_file, ignored) ? "another part of the sweep" : "";
}
} // namespace imbibe
