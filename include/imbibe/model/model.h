#pragma once

#include <imbibe/model/front_law.h>
#include <imbibe/model/harmonic_polynomial.h>
#include <imbibe/model/inertia.h>
#include <imbibe/model/medium.h>
#include <imbibe/model/reservoir.h>
#include <imbibe/model/soil.h>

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
  double evaporation = 0;              ///< From the saturated surface outside the drawing area.
  Soil soil = {};
  double insertion_depth = 0; ///< Of a sealed wall along the drawing area's edge.

  bool ends_at_water_table = false; ///< If not, the bottom is sealed.

  bool is_sheet() const { return std::isfinite(thickness) && !ends_at_water_table; }
  double first_radius() const { return reservoir->early_supply().radius; }
  double gravity_number() const { return gravity / stretch; }

  /// Whether anything but Darcy's law sets a time. If not, a run is the same in units of any time scale.
  bool sets_time_scale() const
  {
    return reservoir->sets_time_scale() || !front_law->is_constant() || inertia.number > 0 || evaporation > 0;
  }
};

/// Those of the scales too.
Parameters model_parameters();

/// With the reservoir that the settings describe, unless another is given.
Model read_model(Settings &settings, const Scales &scales,
                 std::shared_ptr<const Reservoir> reservoir = nullptr);

/// A column of unit radius on a uniform medium, with a constant angle in the pores.
Model plain_model(double gravity);
} // namespace imbibe
