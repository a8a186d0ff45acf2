#include <imbibe/app/interruption.h>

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

std::string caught_signal()
{
  const int signal = caught;
  return signal == 0 ? "" : signal == SIGTERM ? "SIGTERM" : signal == SIGINT ? "SIGINT" : "SIGUSR1";
}

double seconds_since_launch()
{
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - launch).count();
}
} // namespace imbibe
