#pragma once

#include <imbibe/app/case.h>
#include <imbibe/app/ranks.h>
#include <imbibe/io/table.h>

namespace imbibe
{
/// Runs a case into its output directory, and returns the last row of its statistics. Collective.
/// Throws InputError before it changes any result, and RunFailure after it has written the last good state.
Row run_case(const Case &input, const Ranks &ranks, bool quiet = false);

std::string version_text();
} // namespace imbibe
