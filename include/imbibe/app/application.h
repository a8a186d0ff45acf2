#pragma once

#include <imbibe/app/ranks.h>

#include <string>
#include <vector>

namespace imbibe
{
enum ExitStatus { finished = 0, run_failed = 1, bad_input = 2 };

/// Does what the command line asks, and reports any error once. MPI must be initialised.
ExitStatus run_application(const std::vector<std::string> &arguments, const Ranks &ranks);
} // namespace imbibe
