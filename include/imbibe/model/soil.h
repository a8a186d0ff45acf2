#pragma once

#include <imbibe/model/hysteresis.h>
#include <imbibe/model/initial_profile.h>
#include <imbibe/model/retention.h>
#include <imbibe/model/retention_law.h>
#include <imbibe/model/scales.h>

namespace imbibe
{
/// What the pores hold at the start, and how they fill from there. Lists have the top layer first.
struct Soil
{
  /// Of the porosity, at the start.
  std::vector<double> empty_shares{1};

  /// None for a sharp front. Their unit of pressure is the top layer's integral of kappa.
  std::vector<Retention> curves = {};
  double capillary_length = 0; ///< That unit as a head.
  double sorptivity = 0;       ///< Of the top layer's curve, at zero head. Only a Model's has it.

  std::shared_ptr<const RetentionLaw> law = nullptr;
  double initial_head = 0;               ///< The suction, at the surface.
  double water_table = Range::unbounded; ///< Its depth, in the run's units.
  bool may_move = false;                 ///< Whether the initial water may drain and evaporate.
  double driest_head = 0;                ///< To which evaporation may dry it.

  /// The law's saturation at the start, if one suction cannot describe it. The initial head and the curves
  /// are then those of the residual content. A Model has its depths dimensionless.
  DepthProfile profile = {};

  Hysteresis hysteresis = {};

  /// Those curves start from the initial state. These go on to far drier ones, in the same unit.
  std::vector<Retention> whole_curves() const;

  /// At a pressure in that unit, and relative to the saturated one.
  double permeability_at(double pressure) const
  {
    return law->permeability(0, std::max(0., -pressure) * capillary_length);
  }

  bool has_curves() const { return law != nullptr; }

  /// Gives it the curves of so many layers from the top, and the capillary length. That takes most of the
  /// time in which a case is read.
  void tabulate(std::size_t n_layers);
};

Parameters soil_parameters();

/// It needs no scale, but only to know the units. It is not yet tabulated.
Soil read_soil(Settings &settings, const Scales &scales);
} // namespace imbibe
