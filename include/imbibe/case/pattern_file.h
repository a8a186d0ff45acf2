#pragma once

#include <imbibe/case/case.h>
#include <imbibe/model/pattern.h>

namespace imbibe
{
/// Where a run keeps a copy of its table of drops.
inline constexpr const char *pattern_table_copy = "drop_pattern.csv";

/// The drops in the run's units, if the drawing area is a pattern of them. Call it before the scales are
/// read, for which it supplies a length. It keeps a copy in the case. Throws InputError, with the row.
DropPattern read_pattern(Settings &settings, Case &input);

DropPattern dimensionless(DropPattern pattern, const Scales &scales);

/// Refuses the settings that it cannot be combined with.
std::shared_ptr<const Reservoir> pattern_reservoir(Settings &settings, const DropPattern &pattern);
} // namespace imbibe
