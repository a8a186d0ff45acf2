#pragma once

#include <string>

namespace imbibe
{
/// Makes SIGTERM, SIGINT and SIGUSR1 ask for a checkpoint and a stop. A second SIGINT ends the process at
/// once.
void catch_signals();

/// The name of the signal that this process has caught, or nothing.
std::string caught_signal();

double seconds_since_launch();
} // namespace imbibe
