#pragma once

#include <imbibe/fit/data/curve.h>

namespace imbibe
{
/// What instruments and people do to a curve. Missing-value codes are skipped. Unless the case gives offsets
/// of its own, the uptake then counts from the start's reading, and the time from the last row before any
/// rise. Each gets a note. Throws InputError, with the row, where an uptake goes back.
void screen(Readings &readings, const Case &guess, const InputTable &table, bool has_offsets,
            bool fits_clock);

/// In words, if no uniform medium could give the uptake's shape under this reservoir; else empty.
std::string impossible_shape(const std::vector<Datum> &data, const Case &guess);
} // namespace imbibe
