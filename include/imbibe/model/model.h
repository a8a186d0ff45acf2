#pragma once

#include <imbibe/model/front_law.h>
#include <imbibe/model/harmonic_polynomial.h>
#include <imbibe/model/medium.h>
#include <imbibe/model/reservoir.h>

namespace imbibe
{
/// What is simulated, in dimensionless form.
struct Model
{
  double gravity = 0;
  double anisotropy = 1; ///< The vertical permeability over the horizontal one.
  std::shared_ptr<const Reservoir> reservoir;
  std::shared_ptr<const Medium> medium;
  std::shared_ptr<const FrontLaw> front_law;

  /// If given, the boundary values are this solution's.
  std::optional<HarmonicPolynomial> exact_pressure = {};

  /// The diagonal of the permeability tensor.
  Point permeability(Point point) const { return medium->permeability(point) * Point{1, anisotropy}; }
};

/// Those of the scales too.
Parameters model_parameters();
Model read_model(Settings &settings, const Scales &scales);

/// A column of unit radius on a uniform medium, with a constant angle in the pores.
Model plain_model(double gravity);
} // namespace imbibe
