#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
/// Where a run keeps a copy of the table that it started from.
inline constexpr const char *front_table_copy = "initial_front.csv";

Parameters initial_front_parameters();

/// Sets the case's start, given the rest of it. Throws InputError unless that front can be meshed.
void read_start(Settings &settings, Case &input);
} // namespace imbibe
