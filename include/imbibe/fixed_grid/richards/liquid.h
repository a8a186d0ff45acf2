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

  /// With hysteresis, ScanPoint::drying: at the end of that step, on average over it, and as guessed.
  std::vector<double> drying = {};
  std::vector<double> mean_drying = {};
  std::vector<double> guessed_drying = {};
};

/// The fields that hold a Liquid. Their names are part of the checkpoint format.
struct LiquidFields
{
  const char *gain;
  const char *permeability;
  const char *potential;
  const char *state;
  const char *drying;
  const char *mean_drying;
  const char *guessed_drying;

  Liquid in(const Fields &fields) const;
  void put(Liquid liquid, Fields &fields) const;

  /// Only its guesses.
  void guess(const Liquid &liquid, Fields &fields) const;

  /// The materials must outlive them.
  Fields::Rules rules(const Materials &materials) const;
};

inline constexpr LiquidFields all_liquid{"gain",   "permeability", "potential",     "state",
                                         "drying", "mean drying",  "guessed drying"};

/// What a moist soil would hold without the reservoir. It is solved on the same cells and with the same
/// steps, so that far away, where the cells are coarse, the two have the same errors.
inline constexpr LiquidFields undisturbed_liquid{
    "undisturbed gain",   "undisturbed permeability", "undisturbed potential",     "undisturbed state",
    "undisturbed drying", "undisturbed mean drying",  "undisturbed guessed drying"};
} // namespace imbibe
