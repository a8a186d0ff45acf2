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
} // namespace imbibe
