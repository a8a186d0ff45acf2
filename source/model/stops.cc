#include <imbibe/model/stops.h>

#include <cmath>

namespace imbibe
{
double Stops::share_left(Extent extent) const
{
  return 1 - std::max({extent.depth / limit.depth, extent.wetted_volume / limit.wetted_volume,
                       extent.absorbed / std::min(limit.absorbed, capacity)});
}

std::optional<std::string> Stops::reached(Extent extent, double tolerance) const
{
  const auto is_at = [&](double value, double end) { return 1 - value / end <= tolerance; };
  if (is_at(extent.absorbed, capacity))
    return when_empty;
  if (is_at(extent.depth, limit.depth))
    return "Stop/Depth is reached";
  if (is_at(extent.wetted_volume, limit.wetted_volume))
    return "Stop/Wetted volume is reached";
  if (is_at(extent.absorbed, limit.absorbed))
    return "Stop/Absorbed volume is reached";
  return std::nullopt;
}

Parameters stop_parameters()
{
  return {
      {"Stop/Depth", "", Pattern::number(positive, quantity::length), "End when front_depth reaches this."},
      {"Stop/Wetted volume", "", Pattern::number(positive, quantity::volume),
       "End when wetted_volume reaches this."},
      {"Stop/Absorbed volume", "", Pattern::number(positive, quantity::volume),
       "End when absorbed_volume reaches this."},
      {"Stop/Drop absorbed", "true", Pattern::flag(),
       "Whether the run ends once the drop, or a pattern's last, is gone, or a tube is empty. If not, the "
       "liquid redistributes until Time/End time, on the fixed grid.",
       "the reservoir is a drop or a falling head"},
      {"Stop/Steady tolerance", "", Pattern::number(strictly_between(0, 1)),
       "End when the flow is steady: front_radius and influx have changed by less than this share while the "
       "liquid in the pores grew by a quarter, and the front has no layer still to reach. The run also ends "
       "when the influx falls below this share of its mean so far. Try 1e-3; it must exceed the mesh's "
       "error."},
  };
}

Stops read_stops(Settings &settings, const Scales &scales, const Reservoir &reservoir)
{
  if (settings.optional_number("Stop/Steady tolerance") && !reservoir.is_steady())
    settings.reject("Stop/Steady tolerance",
                    "needs a reservoir whose radius, and pressure or flow rate, are constant");
  const auto limit = [&](const std::string &path, double scale) {
    return settings.optional_number(path).value_or(Range::unbounded) / scale;
  };
  return {{limit("Stop/Depth", scales.depth()), limit("Stop/Wetted volume", scales.volume()),
           limit("Stop/Absorbed volume", scales.liquid_volume())},
          std::isfinite(reservoir.capacity) && settings.flag("Stop/Drop absorbed") ? reservoir.capacity
                                                                                   : Range::unbounded,
          settings.optional_number("Stop/Steady tolerance").value_or(0),
          reservoir.when_empty};
}
} // namespace imbibe
