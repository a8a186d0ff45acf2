#pragma once

#include <imbibe/fixed_grid/fields/fields.h>
#include <imbibe/fixed_grid/richards/materials.h>

namespace imbibe
{
/// The liquid in a rank's own cells. Each value counts from the cell's at time 0, so a new cell has zeros.
struct Liquid
{
  std::vector<double> gain;         ///< A volume. It is conserved.
  std::vector<double> permeability; ///< The relative one.
  std::vector<double> potential;    ///< Its mean over the step that has led here.
  std::vector<double> state;        ///< During a step, the latest guess for its end.
};

/// The four fields that hold a Liquid. Their names are part of the checkpoint format.
struct LiquidFields
{
  const char *gain;
  const char *permeability;
  const char *potential;
  const char *state;

  Liquid in(const Fields &fields) const;
  void put(Liquid liquid, Fields &fields) const;

  /// The materials must outlive them.
  Fields::Rules rules(const Materials &materials) const;
};

inline constexpr LiquidFields all_liquid{"gain", "permeability", "potential", "state"};

/// What a moist soil would hold without the reservoir. It is solved on the same cells and with the same
/// steps, so that far away, where the cells are coarse, the two have the same errors.
inline constexpr LiquidFields undisturbed_liquid{"undisturbed gain", "undisturbed permeability",
                                                 "undisturbed potential", "undisturbed state"};
} // namespace imbibe
