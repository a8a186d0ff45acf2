#pragma once

#include <imbibe/study/sweep.h>

namespace imbibe
{
/// Does what the command line asks, and reports any error once. MPI must be initialised.
ExitStatus run_application(const std::vector<std::string> &arguments, const Ranks &ranks);
} // namespace imbibe
