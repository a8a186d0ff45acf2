#pragma once

#include <imbibe/model/retention_law.h>

namespace imbibe
{
/// One layer's rows, in SI. Each column that it has is as long as the contents.
struct MaterialTable
{
  std::vector<double> contents;
  std::vector<double> suctions = {};
  std::vector<double> conductivities = {};
  std::vector<double> diffusivities = {};
};

/// Each table runs from wet to dry. Without conductivities it needs a connectivity for each.
std::shared_ptr<const RetentionLaw> law_by_suction(std::vector<MaterialTable> layers,
                                                   std::vector<double> connectivities);

/// The table runs from dry to wet.
std::shared_ptr<const RetentionLaw> law_by_diffusivity(MaterialTable table);
} // namespace imbibe
