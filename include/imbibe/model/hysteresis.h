#pragma once

#include <imbibe/model/retention_law.h>

namespace imbibe
{
/// Pores empty at a greater suction than that at which they fill. Everywhere else, a curve or a suction is
/// the wetting one.
struct Hysteresis
{
  std::vector<double> ratios{1}; ///< Of the two suctions, in each layer.
  bool is_given_for_drying = false;

  bool exists() const { return *std::max_element(ratios.begin(), ratios.end()) > 1; }
  /// A layer's wetting suction over the one that the case gives.
  double to_wetting(std::size_t layer) const { return is_given_for_drying ? 1 / ratios[layer] : 1; }
  std::shared_ptr<const RetentionLaw> wetting_law(std::shared_ptr<const RetentionLaw> given) const;
};

Parameters hysteresis_parameters();
Hysteresis read_hysteresis(Settings &settings);
} // namespace imbibe
