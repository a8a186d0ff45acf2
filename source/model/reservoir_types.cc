#include <imbibe/model/reservoir.h>
#include <imbibe/model/sample.h>
#include <imbibe/parameters/expression.h>

#include <cmath>

namespace imbibe
{
// The option that a function in reservoirs/ returns.
// clang-format off
#define IMBIBE_RESERVOIR(function) [] { extern Option<Reservoir> function(); return function(); }()
// clang-format on

std::vector<Option<Reservoir>> &reservoir_types()
{
  static std::vector all{
      IMBIBE_RESERVOIR(column_reservoir), IMBIBE_RESERVOIR(pinned_drop),    IMBIBE_RESERVOIR(receding_drop),
      IMBIBE_RESERVOIR(pump_reservoir),   IMBIBE_RESERVOIR(falling_head),   IMBIBE_RESERVOIR(dripper),
      IMBIBE_RESERVOIR(sessile_drop),     IMBIBE_RESERVOIR(rain_reservoir), IMBIBE_RESERVOIR(no_reservoir),
  };
  return all;
}

Parameters reservoir_parameters()
{
  Parameters all = declare_options("Reservoir/Type", "What feeds the drawing area.", reservoir_types());
  all.insert(
      all.begin() + 1,
      {{"Reservoir/Radius", "1", Pattern::expression(positive, quantity::length),
        "The radius of the drawing area, which is the inlet. With Type = column it may be a formula in the "
        "time t. Its value at time 0 is the length scale. An SI run has no default: leave it out to feed a "
        "sample's whole top, or where the reservoir finds its own radius."},
       {"Reservoir/Volume", "3", Pattern::number(positive, quantity::volume),
        "The drop's volume at time 0. In a dimensionless run its unit is porosity x Radius^3; an SI run "
        "has no default.",
        "the reservoir is a drop, or a falling head in a dimensionless run"},
       {"Reservoir/Period", "", Pattern::number(positive, quantity::time),
        "After this time the schedule, or the formulas of the reservoir and the evaporation, begin again, as "
        "they do each day in irrigation.",
        "there is a schedule, or a formula in t"},
       {"Reservoir/Duration", "", Pattern::number(positive, quantity::time),
        "When the reservoir is taken away. The run goes on, and the liquid redistributes. It needs the fixed "
        "grid."}});
  return all;
}

std::shared_ptr<const Reservoir> read_reservoir(Settings &settings, const Scales &scales)
{
  std::shared_ptr<const Reservoir> reservoir =
      read_option(settings, "Reservoir/Type", scales, reservoir_types());
  const double duration =
      settings.optional_number("Reservoir/Duration").value_or(Range::unbounded) / scales.time;
  const bool is_outlived = std::isfinite(reservoir->capacity) && !settings.flag("Stop/Drop absorbed");
  return std::isfinite(duration) || is_outlived ? taken_away(reservoir, duration, is_outlived) : reservoir;
}

double read_length_scale(Settings &settings, const Scales &scales)
{
  for (const Option<Reservoir> &type : reservoir_types())
    if (type.length && !settings.is_set("Reservoir/Radius") && type.name == settings.choice("Reservoir/Type"))
      return type.length(settings, scales);
  if (!takes_radius_of_top(settings))
    settings.require("Reservoir/Radius", "in an SI run");
  return read_radius(settings)(0);
}

Expression read_radius(Settings &settings)
{
  return takes_radius_of_top(settings) ? Expression(radius_of_top(settings))
                                       : Expression(settings, "Reservoir/Radius", "t");
}

double read_fixed_radius(Settings &settings, const Scales &scales, const std::string &kind)
{
  const Expression radius = read_radius(settings);
  if (!radius.is_constant())
    settings.reject("Reservoir/Radius",
                    "must be a number for " + kind + "; a formula needs Reservoir/Type = column");
  return radius(0) / scales.length;
}

double read_drop_volume(Settings &settings, const Scales &scales)
{
  const double radius = read_fixed_radius(settings, scales, "a drop");
  if (scales.si)
    settings.require("Reservoir/Volume", "for a drop in an SI run");
  return settings.number("Reservoir/Volume") / scales.liquid_volume() * std::pow(radius, 3);
}
} // namespace imbibe
