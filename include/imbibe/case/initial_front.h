#pragma once

#include <imbibe/case/case.h>

namespace imbibe
{
/// Where a run keeps a copy of the table that it started from.
inline constexpr const char *front_table_copy = "initial_front.csv";

Parameters initial_front_parameters();

/// Refuses a pump that gives less than gravity alone draws, which would need a pressure below the capillary
/// one.
void check_pump(const Settings &settings, const Case &input);

/// Sets the case's start, given the rest of it. Throws InputError unless that front can be meshed.
void read_start(Settings &settings, Case &input);
} // namespace imbibe
