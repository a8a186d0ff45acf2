#pragma once

#include <imbibe/model/scales.h>

namespace imbibe
{
/// Forchheimer's law, (1 + number |u|) u = -grad(head), in a uniform isotropic medium. At 0 it is Darcy's.
struct Inertia
{
  double number = 0;

  /// The slope of the head over the flux that it drives, given the one or the other.
  double resistance(double flux) const { return 1 + number * std::abs(flux); }
  double resistance_at_slope(double slope) const
  {
    return (1 + std::sqrt(1 + 4 * number * std::abs(slope))) / 2;
  }
};

Parameters inertia_parameters();
Inertia read_inertia(Settings &settings, const Scales &scales);

/// The parameter that sets it in these units.
const char *inertia_path(const Scales &scales);
} // namespace imbibe
