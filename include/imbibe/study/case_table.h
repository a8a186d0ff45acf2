#pragma once

#include <imbibe/study/sweep.h>

namespace imbibe
{
/// A case for each row of a table whose headings are parameters' paths, with units. Throws InputError.
Sweep plan_cases(const Settings &settings, const std::filesystem::path &file);

/// Writes ranges.csv, and states the range of each result over the cases.
void report_ranges(const Sweep &sweep, const std::vector<SweepResult> &results);
} // namespace imbibe
