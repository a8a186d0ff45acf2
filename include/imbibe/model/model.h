#pragma once

#include <imbibe/model/evaporation.h>
#include <imbibe/model/front_law.h>
#include <imbibe/model/harmonic_polynomial.h>
#include <imbibe/model/inertia.h>
#include <imbibe/model/medium.h>
#include <imbibe/model/reservoir.h>
#include <imbibe/model/sample.h>
#include <imbibe/model/soil.h>
#include <imbibe/model/solute.h>

namespace imbibe
{
/// What is simulated, in dimensionless form and so in an isotropic medium; see Scales.
struct Model
{
  double gravity = 0; ///< The gravity number times the stretch.
  double stretch = 1; ///< Only a front law feels it, since that takes the true speed.
  std::shared_ptr<const Reservoir> reservoir;
  std::shared_ptr<const Medium> medium;
  std::shared_ptr<const FrontLaw> front_law;

  /// If given, the boundary values are this solution's.
  std::optional<HarmonicPolynomial> exact_pressure = {};

  Inertia inertia = {};
  double thickness = Range::unbounded; ///< Down to a bottom.
  std::optional<Evaporation> evaporation = {};
  Soil soil = Soil();
  double insertion_depth = 0; ///< Of a sealed wall along the drawing area's edge.

  double cross_anisotropy = 1; ///< Of a body. A sheet is stretched until it is isotropic.
  double source_depth = 0;     ///< Of the drawing area, if it is buried.
  Specimen sample = {};
  Point source_in_sheet = {};
  std::optional<Solute> solute = {};

  /// Unlike a water table, it is the end of the body.
  bool has_bottom() const
  {
    return std::isfinite(thickness) && sample.bottom != Bottom::water_table && !sample.sheet;
  }
  /// Whether a face may dry, and then loses only what the liquid's suction can draw to it.
  bool can_dry() const { return evaporation && evaporation->driest_pressure; }
  /// A point at which the reservoir feeds it.
  Point source() const { return sample.sheet ? source_in_sheet : Point{0, -source_depth}; }
  double first_radius() const { return reservoir->early_supply().radius; }
  double gravity_number() const { return gravity / stretch; }

  /// Whether anything but Darcy's law sets a time. If not, a run is the same in units of any time scale.
  bool sets_time_scale() const
  {
    return reservoir->sets_time_scale() || !front_law->is_constant() || inertia.number > 0 || evaporation ||
           solute;
  }
};

/// Those of the scales too.
Parameters model_parameters();

/// With the reservoir that the settings describe, unless another is given. A sheet needs its outline, in the
/// run's units.
Model read_model(Settings &settings, const Scales &scales, Soil soil,
                 std::shared_ptr<const Reservoir> reservoir = nullptr, std::vector<Ring> outline = {});

/// A column of unit radius on a uniform medium, with a constant angle in the pores.
Model plain_model(double gravity);
} // namespace imbibe
