#pragma once

#include <imbibe/model/soil.h>
#include <imbibe/model/time_course.h>

#include <optional>

namespace imbibe
{
/// What the air takes from the bare top, and from any open face.
struct Evaporation
{
  TimeCourse rate; ///< Per area of the top, from a surface that is wet.
  /// With one, the rate holds until the surface is this dry. Without, it falls with the permeability.
  std::optional<double> driest_pressure = {};
};

Parameters evaporation_parameters();
/// Nothing if the rate is always 0.
std::optional<Evaporation> read_evaporation(Settings &settings, const Scales &scales, const Soil &soil);
} // namespace imbibe
