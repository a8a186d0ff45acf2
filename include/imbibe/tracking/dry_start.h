#pragma once

#include <imbibe/model/model.h>
#include <imbibe/model/stops.h>

namespace imbibe
{
/// The film from which a dry start is tracked, or why there is none.
struct Film
{
  enum class Fault { none, too_shallow, cannot_enter, too_early };

  double depth = 0;
  Fault fault = Fault::none;
};

/// Thin enough to be nearly flat, to lie in the top layer, and to come well before anything is written.
Film first_film(const Model &model, const Stops &stops, double first_output, double sharpness);
} // namespace imbibe
