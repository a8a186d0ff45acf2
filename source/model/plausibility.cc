#include <imbibe/errors.h>
#include <imbibe/model/plausibility.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/range/algorithm_ext/push_back.hpp>

namespace imbibe
{
namespace
{
bool is_measurement(const std::string &text)
{
  const std::optional<Measurement> measurement = split_measurement(text);
  return measurement && parse_unit(measurement->unit);
}

/// The sizes span liquid helium to molten metals, and free fall to Jupiter.
std::vector<std::string> unusual_values(Settings &settings)
{
  struct Usual
  {
    const char *path;
    double least;
    double most;
    const char *unit;
  };
  std::vector<std::string> warnings;
  for (const Usual &usual :
       {Usual{"Liquid/Viscosity", 1e-6, 1e3, "Pa s"}, Usual{"Liquid/Density", 50, 25000, "kg/m^3"},
        Usual{"Liquid/Surface tension", 1e-4, 3, "N/m"}, Usual{"Gravity", 0, 30, "m/s^2"},
        Usual{"Medium/Permeability", 0, 1e-6, "m^2"}, Usual{"Medium/Conductivity", 0, 0.1, "m/s"},
        Usual{"Medium/Evaporation", 0, 1e-4, "m/s"}, Usual{"Medium/Thickness", 0, 10, "m"},
        Usual{"Reservoir/Rain rate", 0, 5e-4, "m/s"}, Usual{"Sample/Height", 0, 20, "m"},
        Usual{"Sample/Radius", 0, 4, "m"}, Usual{"Reservoir/Depth", 0, 4, "m"},
        Usual{"Medium/Sorptivity", 0, 0.03, "m/s^0.5"}, Usual{"Reservoir/Insertion depth", 0, 4, "m"}})
    if (settings.is_set(usual.path) && settings.was_read(usual.path) &&
        is_measurement(settings.value(usual.path)))
      if (const double value = settings.number(usual.path);
          std::abs(value) < usual.least || std::abs(value) > usual.most)
        warnings.push_back(std::string(usual.path) + " is " + to_text(value) + " " + usual.unit +
                           ", which is unusual. Check its unit");
  return warnings;
}

/// No ring, tube or disc holds more, or less.
constexpr double greatest_head = 2; // metres
constexpr double greatest_head_in_radii = 4;
constexpr double greatest_radius = 2;  // metres
constexpr double greatest_flow = 0.01; // m^3/s

std::optional<std::string> unusual_supply(const Settings &settings, const Scales &scales,
                                          const Reservoir &reservoir, double end_time)
{
  constexpr int samples = 64;
  for (int i = 0; i < (reservoir.course == Course::by_formula ? samples : 1); ++i)
    try {
      const double time = end_time * i / samples;
      const Supply supply = reservoir.early_supply(time);
      const double head = supply.pressure * scales.head();
      const double radius = supply.radius * scales.length;
      const auto rest = [&] {
        return (i == 0 ? "" : " at t = " + scales.time_in_words(time)) +
               ", which is unusual. Check its unit: bare numbers are in metres";
      };
      if (settings.is_set("Reservoir/Head") &&
          std::abs(head) > std::max(greatest_head, greatest_head_in_radii * radius))
        return "Reservoir/Head is " + to_text(head, 3) + " m" + rest();
      if (const double flow = supply.flow_rate.value_or(0) * scales.liquid_volume() / scales.time;
          flow > greatest_flow)
        return "Reservoir/Flow rate is " + to_text(flow, 3) +
               " m^3/s, which is unusual. Check its unit: bare numbers are in m^3/s";
      if (radius > greatest_radius && !takes_radius_of_top(settings))
        return "Reservoir/Radius is " + to_text(radius, 3) + " m" + rest();
    } catch (const StageFailure &) { // The run names that fault, if it gets there.
    }
  return std::nullopt;
}

/// The suction tells the size of the pores, and no pores of that size conduct better than straight tubes.
std::optional<std::string> unusual_suction(Settings &settings, const Scales &scales)
{
  constexpr double tension = 0.073; // of water, and few liquids have more
  constexpr double margin = 5;
  for (const std::string path : {"Retention/Alpha", "Retention/Entry head", "Medium/Suction head"})
    if (settings.was_read(path) && to_number(settings.value(path))) {
      const double head = path == "Retention/Alpha" ? 1 / settings.number(path) : settings.number(path);
      const double most =
          square(2 * tension / (scales.weight() * head)) / 8 * settings.number("Medium/Porosity");
      if (scales.permeability > margin * most)
        return path + " is " + settings.value(path) + (path == "Retention/Alpha" ? " /m" : " m") +
               ", which means pores far too fine for this conductivity. Check its unit: tables often give "
               "centimetres";
    }
  return std::nullopt;
}

/// A thin drop is gone while the front is still shallow, and so fast.
double typical_speed(const Model &model)
{
  const Supply first = model.reservoir->early_supply();
  return model.stretch * (first.flow_rate
                              ? *first.flow_rate / pi
                              : (1 + first.pressure) * std::max(1., pi / model.reservoir->capacity));
}

std::vector<std::string> darcy_warnings(Settings &settings, const Scales &scales, const Model &model)
{
  // Failing a pore radius, that of straight tubes with the same permeability.
  const double pore_radius = settings.is_set("Medium/Pore radius")
                                 ? settings.number("Medium/Pore radius")
                                 : std::sqrt(8 * scales.permeability / scales.porosity);
  const double reynolds =
      scales.density * typical_speed(model) * scales.speed() * pore_radius / scales.viscosity;
  std::vector<std::string> warnings;
  if (pore_radius > 0.05 * scales.length)
    warnings.push_back("the pores are not small beside the drawing area: their radius is " +
                       to_text(pore_radius / scales.length, 2) +
                       " of its radius, so the medium is no continuum");
  if (reynolds > 1 && model.inertia.number == 0)
    warnings.push_back("the pore Reynolds number is " + to_text(reynolds, 3) +
                       ", above 1: inertia, which Darcy's law leaves out, will slow the real flow. To "
                       "include it, set Medium/Inertial coefficient, or let it be Ergun");
  return warnings;
}
} // namespace

std::vector<std::string> plausibility_warnings(Settings &settings, const Scales &scales, const Model &model,
                                               double end_time)
{
  std::vector<std::string> warnings;
  if (scales.si) {
    warnings = unusual_values(settings);
    for (const auto &warning :
         {unusual_supply(settings, scales, *model.reservoir, end_time), unusual_suction(settings, scales)})
      if (warning)
        warnings.push_back(*warning);
    if (settings.is_set("Medium/Conductivity") && std::abs(scales.viscosity / 1e-3 - 1) > 0.05)
      warnings.emplace_back(
          "Medium/Conductivity is taken to be this liquid's own, so Liquid/Viscosity does not "
          "change the flow. If it was measured with water, give Medium/Permeability instead");
    boost::push_back(warnings, darcy_warnings(settings, scales, model));
    if (const double volume = model.reservoir->capacity * scales.porosity * scales.stretch;
        settings.was_read("Reservoir/Volume") && !settings.was_read("Drawing area/File") && volume > 1e4)
      warnings.push_back("Reservoir/Volume is " + to_text(volume, 2) +
                         " times the cube of Reservoir/Radius, which no drop is. Check their units");
  }
  boost::push_back(warnings, model.reservoir->warnings);
  if (model.medium->deepest_suction() < 0.099)
    warnings.emplace_back(
        "the pores widen more than tenfold downwards. The front then grazes the interface, and the "
        "influx and the depth may be noisy by several per cent");
  return warnings;
}

std::map<std::string, std::string> implausible_results(const Row &row, const Scales &scales,
                                                       const Model &model)
{
  constexpr double in_suctions = 10;
  if (!scales.si || !scales.has_suction || !model.reservoir->early_supply().flow_rate)
    return {};
  const double head = column(row, "drawing_pressure") / scales.weight();
  if (head < std::max(greatest_head, in_suctions * scales.head()))
    return {};
  return {{"head", "the pump needs " + to_text(head, 2) +
                       " m of head, which would leak or lift the sample. Check the units of Reservoir/Flow "
                       "rate and Radius"}};
}
} // namespace imbibe
