#include <imbibe/model/reservoir.h>
#include <imbibe/model/sample.h>
#include <imbibe/model/scales.h>
#include <imbibe/model/sheet.h>
#include <imbibe/model/soil.h>
#include <imbibe/model/texture.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/text/units.h>

namespace imbibe
{
namespace
{
void assume_water(Settings &settings)
{
  settings.assume("Liquid/Viscosity", "1.002 mPa s");
  settings.assume("Liquid/Density", "998.2 kg/m^3");
  settings.assume("Liquid/Surface tension", "72.8 mN/m");
}

double read_capillary_pressure(Settings &settings, const Scales &scales)
{
  if (const std::string path = settings.given_as("Medium/Capillary pressure"); settings.is_set(path))
    return settings.number(path) * (path == "Medium/Suction head" ? scales.weight() : 1);
  const double tension = settings.number("Liquid/Surface tension");
  const double pore_radius = settings.number("Medium/Pore radius");
  return 2 * tension * std::cos(read_pore_angle(settings)) / pore_radius;
}
bool is_by_uptake(const std::string &permeability_path)
{
  return permeability_path != "Medium/Permeability" && permeability_path != "Medium/Conductivity";
}

bool has_suction(const Settings &settings, const Soil &soil)
{
  if (soil.has_curves())
    return soil.law->has_suction();
  return !is_by_uptake(settings.given_as("Medium/Permeability")) ||
         settings.is_set(settings.given_as("Medium/Capillary pressure")) ||
         settings.is_set("Medium/Pore radius");
}

/// Into the top, at zero head.
double read_sorptivity(Settings &settings, const std::string &path, const Scales &scales)
{
  if (path == "Medium/Wicking time") // A strip is cut along the sheet.
    return scales.stretch * scales.porosity * settings.number("Medium/Wicking length") /
           std::sqrt(settings.number(path));
  return settings.number(path) / (path == "Medium/Sorptivity" ? 1 : scales.density);
}

/// It needs the scales of the porosity and the pressure.
double read_permeability(Settings &settings, const Scales &scales, const Soil &soil)
{
  const std::string path = settings.given_as("Medium/Permeability");
  if (is_by_uptake(path)) {
    const double plain = scales.stretch * soil.sorptivity;
    return square(read_sorptivity(settings, path, scales) / plain) * scales.viscosity /
           (scales.porosity * scales.pressure);
  }
  if (settings.is_set(path) && !scales.has_suction)
    settings.reject(path, "would be ignored, so remove it: the table of diffusivities gives the flow");
  const std::optional<double> own =
      settings.is_set(path) || !soil.law ? std::nullopt : soil.law->conductivity(0);
  if (!own && path == "Medium/Permeability")
    return settings.number(path);
  return (own ? *own : settings.number(path)) * scales.viscosity / scales.weight();
}
} // namespace

std::string Scales::in_words(double value, const std::string &si_unit, int digits) const
{
  return in_fitting_unit(value, si ? si_unit : "", digits);
}

Parameters scale_parameters()
{
  const std::string si = "Units = SI";
  return {
      {"Units", "dimensionless", Pattern::choice({"dimensionless", "SI"}),
       "The units of all input and output. With SI, any number may carry its own unit, such as 5 mm."},
      {"Gravity number", "0", Pattern::number(from_to(-1e4, 1e4)),
       "The liquid's weight over a unit length, over the capillary pressure. Negative when the liquid is "
       "drawn upwards.",
       "Units = dimensionless"},
      {"Gravity", "9.81", Pattern::number(any_number, quantity::acceleration),
       "Negative when the liquid is drawn upwards.", si},
      {"Liquid/Viscosity", "", Pattern::number(positive, quantity::viscosity), "The dynamic viscosity.", si},
      {"Liquid/Density", "", Pattern::number(positive, quantity::density), "The liquid's density.", si},
      {"Liquid/Surface tension", "", Pattern::number(positive, quantity::tension),
       "The liquid's surface tension against the gas that it displaces.",
       si + ", unless Medium/Capillary pressure is given and the front law does not need it"},
      {"Medium/Permeability", "", Pattern::number(positive, quantity::area),
       "The horizontal permeability, of the top layer if there are several.", si},
      {"Medium/Conductivity", "", Pattern::number(positive, quantity::speed),
       "The saturated hydraulic conductivity for this liquid, in place of Permeability. The liquid then "
       "defaults to water at 20 °C.",
       si, "Medium/Permeability"},
      {"Medium/Sorptivity", "", Pattern::number(positive, quantity::sorptivity),
       "The uptake per area over the root of the time, at zero head and the initial content, in place of "
       "Permeability. A sharp front then needs no suction, but without one neither gravity nor a head "
       "counts.",
       si, "Medium/Permeability"},
      {"Medium/Absorption coefficient", "", Pattern::number(positive, quantity::absorption),
       "The sorptivity times the liquid's density, in place of Permeability.", si, "Medium/Permeability"},
      {"Medium/Wicking time", "", Pattern::number(positive, quantity::time),
       "The time in which a front crosses Wicking length of a level strip, in place of Permeability.", si,
       "Medium/Permeability"},
      {"Medium/Wicking length", "4 cm", Pattern::number(positive, quantity::length),
       "The length for which Wicking time is given.", "Medium/Wicking time is set"},
      {"Medium/Porosity", "", Pattern::number(Range{0, 1, true}),
       "The share of the volume that is liquid at saturation.", si},
      {"Medium/Pore radius", "", Pattern::number(positive, quantity::length),
       "The capillary pressure is 2 x Surface tension x cos(Contact angle) / Pore radius.",
       si + ", and Retention/Type = sharp"},
      {"Medium/Contact angle", "", Pattern::number(Range{0, 90, false, true}, quantity::angle),
       "The liquid's static contact angle on the pores' walls.",
       "Units = SI and Medium/Capillary pressure is not given, or the front law needs the angle"},
      {"Medium/Capillary pressure", "", Pattern::number(positive, quantity::pressure),
       "The suction at a resting front, in place of the one that follows from Pore radius.",
       si + ", and Retention/Type = sharp"},
      {"Medium/Suction head", "", Pattern::number(positive, quantity::length),
       "The capillary pressure as a height of the liquid: Green and Ampt's wetting-front suction head.",
       si + ", and Retention/Type = sharp", "Medium/Capillary pressure"},
      {"Medium/Anisotropy", "1", Pattern::number(from_to(1e-3, 1e3)),
       "The vertical permeability over the horizontal one, everywhere.", "the sample is no sheet"},
      {"Medium/Cross anisotropy", "1", Pattern::number(from_to(1e-2, 1e2)),
       "The permeability along y over that along x, which is the one given: x is a paper's machine "
       "direction. Outside a column it needs the fixed grid."},
  };
}

Scales read_units(Settings &settings)
{
  Scales scales;
  scales.si = settings.choice("Units") == "SI";
  if (!is_sheet(settings))
    scales.stretch = std::sqrt(settings.number("Medium/Anisotropy"));
  if (!scales.si)
    return scales;

  settings.allow_units();
  apply_textures(settings);
  if (settings.given_as("Medium/Permeability") != "Medium/Permeability" ||
      (!settings.is_set("Medium/Permeability") && settings.choice("Retention/Type") == "table"))
    assume_water(settings);
  scales.viscosity = settings.number("Liquid/Viscosity");
  scales.density = settings.number("Liquid/Density");
  settings.set_weight(scales.weight());
  return scales;
}

namespace
{
void read_si_scales(Settings &settings, Scales &scales, const Soil &soil)
{
  scales.porosity = settings.number("Medium/Porosity") * soil.empty_shares.front();
  scales.has_suction = has_suction(settings, soil);
  scales.pressure = soil.has_curves() ? soil.capillary_length * scales.weight()
                    : scales.has_suction
                        ? soil.hysteresis.to_wetting(0) * read_capillary_pressure(settings, scales)
                        : unknown_suction * scales.weight();
  scales.permeability = read_permeability(settings, scales, soil);
  scales.length = read_length_scale(settings, scales);
  scales.time =
      scales.porosity * scales.viscosity * square(scales.length) / (scales.permeability * scales.pressure);
  if (!std::isnormal(scales.time) || !std::isnormal(scales.liquid_volume()))
    settings.reject("Reservoir/Radius",
                    "gives, with the liquid and the medium, scales that no number can hold");
}
} // namespace

Scales read_scales(Settings &settings, Scales scales, const Soil &soil)
{
  if (scales.si)
    read_si_scales(settings, scales, soil);
  if (is_sheet(settings)) { // The permeability that was given is that along its depth.
    scales.stretch = 1 / std::sqrt(settings.number("Medium/Cross anisotropy"));
    scales.time *= square(scales.stretch);
  }
  return scales;
}

double read_gravity_number(Settings &settings, const Scales &scales)
{
  if (!scales.si)
    return settings.number("Gravity number");
  const double gravity = settings.number("Gravity");
  return scales.has_suction ? scales.density * gravity * scales.length / scales.pressure : 0;
}

double read_pore_angle(Settings &settings)
{
  return settings.number("Medium/Contact angle") * degree;
}
} // namespace imbibe
