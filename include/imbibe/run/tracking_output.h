#pragma once

#include <imbibe/case/case.h>
#include <imbibe/io/vtu.h>
#include <imbibe/text/rows.h>

// What the front tracker reports, in the run's units.
namespace imbibe
{
Row statistics_row(const Case &input, const State &state, const Stage &stage);
std::vector<Row> front_rows(const Case &input, const State &state, const Stage &stage);
Frame<double> field_frame(const Case &input, const State &state, const Stage &stage);

} // namespace imbibe
