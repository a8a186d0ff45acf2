#pragma once

#include <imbibe/model/retention.h>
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
  double capillary_length = 0;     ///< That unit as a head.
  double initial_permeability = 0; ///< The largest of the layers' relative ones.

  bool has_curves() const { return !curves.empty(); }
};

Parameters soil_parameters();

/// It needs no scale, but only to know the units.
Soil read_soil(Settings &settings, const Scales &scales);
} // namespace imbibe
