#pragma once

#include <imbibe/model/model.h>

namespace imbibe
{
/// Where a case strains Darcy's law or the method, and which of its values look like a slip in the unit.
std::vector<std::string> plausibility_warnings(Settings &settings, const Scales &scales, const Model &model,
                                               double end_time);

/// The same for a row of statistics.csv, by topic.
std::map<std::string, std::string> implausible_results(const Row &row, const Scales &scales,
                                                       const Model &model);
} // namespace imbibe
