#pragma once

#include <imbibe/model/hysteresis.h>
#include <imbibe/model/initial_profile.h>
#include <imbibe/model/retention.h>
#include <imbibe/model/retention_law.h>
#include <imbibe/model/scales.h>

namespace imbibe
{
/// What the pores hold at the start, and the law by which they fill. Lists have the top layer first.
struct SoilDescription
{
  /// Of the porosity, at the start.
  std::vector<double> empty_shares{1};

  std::shared_ptr<const RetentionLaw> law = nullptr; ///< None for a sharp front.
  double initial_head = 0;                           ///< The suction, at the surface.
  double water_table = Range::unbounded;             ///< Its depth, in the run's units.
  bool may_move = false;                             ///< Whether the initial water may drain and evaporate.

  /// The law's saturation at the start, if one suction cannot describe it. The initial head and the curves
  /// are then those of the residual content. A Model has its depths dimensionless.
  DepthProfile profile = {};

  Hysteresis hysteresis = {};

  bool has_curves() const { return law != nullptr; }
};

/// A soil with its law tabulated. The curves' unit of pressure is the top layer's integral of kappa.
struct Soil : SoilDescription
{
  /// Tabulating takes most of the time in which a case is read. So the knots may lie so many times further
  /// apart than a run needs them.
  explicit Soil(SoilDescription described = {}, double spacing = 1);

  /// A layer's, from the initial state on.
  Retention curve(std::size_t layer) const;

  /// The same, from a far drier state.
  Retention whole_curve(std::size_t layer) const;

  /// At a pressure in that unit, and relative to the saturated one.
  double permeability_at(double pressure) const
  {
    return law->permeability(0, std::max(0., -pressure) * capillary_length);
  }

  double knot_spacing;
  Retention top = Retention::sharp(1); ///< The first layer's curve.
  double capillary_length = 0;         ///< The unit of pressure, as a head.
  double sorptivity = std::sqrt(2);    ///< Of that curve, at zero head.
  double driest_head = 0;              ///< To which evaporation may dry it.
};

Parameters soil_parameters();

/// It needs no scale, but only to know the units.
SoilDescription read_soil(Settings &settings, const Scales &scales);
} // namespace imbibe
