#pragma once

#include <imbibe/model/reservoir.h>

#include <optional>

namespace imbibe
{
/// How far the liquid has got.
struct Extent
{
  double depth = 0;
  double wetted_volume = 0;
  double absorbed = 0;
};

/// What ends a run before its end time.
struct Stops
{
  Extent limit{Range::unbounded, Range::unbounded, Range::unbounded};
  double capacity = Range::unbounded; ///< The reservoir's.
  double steady_tolerance = 0;
  std::string when_empty = "the drop is absorbed";

  /// The share of the nearest limit that is still to go; negative past it.
  double share_left(Extent extent) const;

  /// Names the limit that is reached to within this share, if any.
  std::optional<std::string> reached(Extent extent, double tolerance) const;
};

Parameters stop_parameters();
Stops read_stops(Settings &settings, const Scales &scales, const Reservoir &reservoir);
} // namespace imbibe
