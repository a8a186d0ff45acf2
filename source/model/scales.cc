#include <imbibe/model/scales.h>
#include <imbibe/parameters/expression.h>

namespace imbibe
{
namespace
{
double read_capillary_pressure(Settings &settings)
{
  if (settings.is_set("Medium/Capillary pressure"))
    return settings.number("Medium/Capillary pressure");
  const double tension = settings.number("Liquid/Surface tension");
  const double pore_radius = settings.number("Medium/Pore radius");
  return 2 * tension * std::cos(read_pore_angle(settings)) / pore_radius;
}
} // namespace

Parameters scale_parameters()
{
  const std::string si = "Units = SI";
  return {
      {"Units", "dimensionless", Pattern::choice({"dimensionless", "SI"}),
       "The units of all input and output."},
      {"Gravity number", "0", Pattern::number(from_to(-1e4, 1e4)),
       "The liquid's weight over a unit length, over the capillary pressure. Negative when the liquid is "
       "drawn upwards.",
       "Units = dimensionless"},
      {"Gravity", "9.81", Pattern::number(any_number, quantity::acceleration),
       "Negative when the liquid is drawn upwards.", si},
      {"Liquid/Viscosity", "", Pattern::number(positive, quantity::viscosity), "The dynamic viscosity.", si},
      {"Liquid/Density", "", Pattern::number(positive, quantity::density),
       "For gravity and the Reynolds number.", si},
      {"Liquid/Surface tension", "", Pattern::number(positive, quantity::tension),
       "Against the displaced gas.",
       si + ", unless Medium/Capillary pressure is given and the front law does not need it"},
      {"Medium/Permeability", "", Pattern::number(positive, quantity::area),
       "Horizontal, and of the top layer if there are several.", si},
      {"Medium/Porosity", "", Pattern::number(Range{0, 1, true}),
       "The share of the volume that liquid fills.", si},
      {"Medium/Pore radius", "", Pattern::number(positive, quantity::length),
       "The capillary pressure is 2 x Surface tension x cos(Contact angle) / Pore radius.", si},
      {"Medium/Contact angle", "", Pattern::number(Range{0, 90, false, true}, quantity::angle),
       "The static angle in the pores.",
       "Units = SI and Medium/Capillary pressure is not given, or the front law needs the angle"},
      {"Medium/Capillary pressure", "", Pattern::number(positive, quantity::pressure),
       "The suction at a resting front, in place of the one that follows from Pore radius.", si},
      {"Medium/Anisotropy", "1", Pattern::number(from_to(1e-3, 1e3)),
       "The vertical permeability over the horizontal one, everywhere."},
  };
}

Scales read_scales(Settings &settings)
{
  Scales scales;
  scales.si = settings.choice("Units") == "SI";
  scales.stretch = std::sqrt(settings.number("Medium/Anisotropy"));
  if (!scales.si)
    return scales;

  settings.allow_units();
  settings.require("Reservoir/Radius", "in an SI run");
  scales.length = Expression(settings, "Reservoir/Radius", "t")(0);
  scales.viscosity = settings.number("Liquid/Viscosity");
  scales.density = settings.number("Liquid/Density");
  scales.permeability = settings.number("Medium/Permeability");
  scales.porosity = settings.number("Medium/Porosity");
  scales.pressure = read_capillary_pressure(settings);
  scales.time =
      scales.porosity * scales.viscosity * square(scales.length) / (scales.permeability * scales.pressure);
  if (!std::isnormal(scales.time) || !std::isnormal(scales.liquid_volume()))
    settings.reject("Reservoir/Radius",
                    "gives, with the liquid and the medium, scales that no number can hold");
  return scales;
}

double read_gravity_number(Settings &settings, const Scales &scales)
{
  if (!scales.si)
    return settings.number("Gravity number");
  return scales.density * settings.number("Gravity") * scales.length / scales.pressure;
}

double read_pore_angle(Settings &settings)
{
  return settings.number("Medium/Contact angle") * degree;
}

} // namespace imbibe
