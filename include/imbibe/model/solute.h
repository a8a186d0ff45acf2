#pragma once

#include <imbibe/model/outline.h>
#include <imbibe/model/scales.h>
#include <imbibe/model/time_course.h>

#include <optional>

namespace imbibe
{
/// What the liquid carries. It does not change the liquid. Concentrations keep the user's unit, and all else
/// is dimensionless; see doc/solutes.md.
struct Solute
{
  /// At time 0. May throw StageFailure.
  double initial_at(double x, double y, double z) const;

  /// Whether that depends on more than the depth, and on more than the depth and r.
  bool varies_sideways() const { return initial.uses("r") || breaks_symmetry(); }
  bool breaks_symmetry() const { return initial.uses("x") || initial.uses("y"); }

  TimeCourse inflow; ///< The concentration of what enters.
  Expression initial;
  Scales scales;
  double retardation = 1;
  double longitudinal = 0; ///< The dispersivities.
  double transverse = 0;
  double diffusivity = 0;
  double decay_rate = 0;

  /// About how far from the origin any is at time 0. Infinite if a half-space has no end of it.
  double reach = 0;
};

Parameters solute_parameters();

/// A parameter that is set and gives a solute; empty if there is none.
std::string solute_path(const Settings &settings);

/// Nothing unless a concentration is given, by the settings or by a pattern's drops. The body is that which
/// holds it.
std::optional<Solute> read_solute(Settings &settings, const Scales &scales, const Outline &outline,
                                  double thickness, bool is_in_drops);
} // namespace imbibe
