#pragma once

#include <imbibe/model/stops.h>
#include <imbibe/tracking/state.h>

namespace imbibe
{
/// The film from which a dry start is tracked, or why there is none.
struct Film
{
  double depth = 0;
  std::string parameter = {};
  std::string fault = {}; ///< Completes "PARAMETER ...".
};

/// Thin enough to be nearly flat, to lie in the top layer, and to come well before anything is written.
Film first_film(const Model &model, const Stops &stops, double first_output, double sharpness);

/// The state at such a film, whatever the reservoir. Throws StageFailure.
State film_state(double depth, const Model &model, const Numerics &numerics);

/// What a pump has delivered by a time; nothing if its flow is too uneven until then to tell.
std::optional<double> delivered(const Reservoir &pump, double time);

/// A pump's film of this depth. Gravity shapes its edge however thin it is, and no formula gives that shape.
/// So it is grown from a column, at the pressure that gives the pump's flow at this depth. Throws
/// StageFailure.
State pumped_state(double depth, const Model &model, const Numerics &numerics);
} // namespace imbibe
