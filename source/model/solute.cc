#include <imbibe/model/solute.h>

namespace imbibe
{
namespace
{
constexpr int rays_in_fan = 32;

/// Below the surface. They crowd towards it, where a thin layer may reach far.
std::vector<double> dips_of_rays()
{
  constexpr double least_dip = 1e-6;
  constexpr double largest_share = 0.15; // of a dip, between it and the next
  std::vector<double> dips{pi / 2};
  while (dips.back() > least_dip)
    dips.push_back(dips.back() - std::min(pi / 2 / rays_in_fan, largest_share * dips.back()));
  dips.push_back(0);
  return dips;
}

/// By a search along rays from the origin, which sees what is wider than a twentieth of its distance.
double reach_of(const Solute &solute, const Outline &outline, double thickness)
{
  constexpr int points = 330;
  constexpr double stride = 1.05;
  constexpr double endless = 1e3;
  constexpr double trace = 1e-9; // of the largest concentration
  if (solute.initial.is_constant() && solute.initial(0) == 0)
    return 0;
  if (outline.is_finite())
    return norm({outline.radius(), thickness});
  const int azimuths = solute.breaks_symmetry() ? rays_in_fan : 1;
  const std::vector<double> dips = dips_of_rays();
  double largest = 0;
  double reach = 0;
  for (int point = 0; point < points; ++point) {
    const double distance = 2 * endless * std::pow(stride, point - points);
    for (const double dip : dips)
      for (int azimuth = 0; azimuth < azimuths; ++azimuth) {
        const double r = distance * std::cos(dip);
        const double value = solute.initial_at(r * std::cos(2 * pi * azimuth / azimuths),
                                               r * std::sin(2 * pi * azimuth / azimuths),
                                               -std::min(distance, thickness) * std::sin(dip));
        largest = std::max(largest, value);
        reach = value > trace * largest ? distance : reach;
      }
  }
  return reach < endless ? reach : Range::unbounded;
}
} // namespace

double Solute::initial_at(double x, double y, double z) const
{
  if (scales.sheet) {
    const Point place = scales.coordinates({x, z});
    return initial(place.r, place.z, 0, norm(place));
  }
  return initial(x * scales.length, y * scales.length, z * scales.depth(), norm({x, y}) * scales.length);
}

Parameters solute_parameters()
{
  const std::string carried = "a concentration is given";
  const Pattern concentration = Pattern::expression(not_negative, quantity::concentration);
  return {{"Solute/Concentration", "0", concentration,
           "Of the liquid that enters, as a plain number in any one unit; it may be a formula in the time t. "
           "A solute needs the fixed grid.",
           "no table of drops gives it"},
          {"Solute/Initial concentration", "0", concentration,
           "A formula in x, y, z and r; z is negative below the surface. Where it is dry, the concentration "
           "that full pores would have."},
          {"Solute/From tables", "true", Pattern::flag(),
           "Whether a column 'concentration' in a schedule or a table of drops gives a solute. Version 1.2 "
           "left it unused.",
           "there is such a column"},
          {"Solute/Retardation", "1", Pattern::number(Range{1, 1e6}),
           "The solute in a saturated volume, sorbed and dissolved, over that dissolved.", carried},
          {"Solute/Dispersivity", "0", Pattern::number(not_negative, quantity::length),
           "The coefficient of dispersion along the flow, over the liquid's speed in the pores.", carried},
          {"Solute/Transverse dispersivity", "", Pattern::number(not_negative, quantity::length),
           "The same across the flow; by default a tenth of Dispersivity.", carried},
          {"Solute/Diffusivity", "0", Pattern::number(not_negative, quantity::diffusivity),
           "In the free liquid. In the pores it falls with the water content, by Millington and Quirk's law.",
           carried},
          {"Solute/Decay rate", "0", Pattern::number(not_negative, quantity::rate),
           "The share that is lost per time, whether it is dissolved, sorbed or dry.", carried}};
}

std::string solute_path(const Settings &settings)
{
  for (const char *path : {"Solute/Concentration", "Solute/Initial concentration"})
    if (settings.is_set(path))
      return path;
  return "";
}

std::optional<Solute> read_solute(Settings &settings, const Scales &scales, const Outline &outline,
                                  double thickness, bool is_in_drops)
{
  constexpr double usual_transverse_share = 0.1;
  if (!is_in_drops && solute_path(settings).empty())
    return std::nullopt;
  const double dispersivity = settings.number("Solute/Dispersivity");
  Solute solute{{settings, is_in_drops ? Expression(0) : Expression(settings, "Solute/Concentration", "t"),
                 scales.time, 1},
                {settings, "Solute/Initial concentration", "x,y,z,r"},
                scales,
                settings.number("Solute/Retardation"),
                dispersivity / scales.length,
                settings.optional_number("Solute/Transverse dispersivity")
                        .value_or(usual_transverse_share * dispersivity) /
                    scales.length,
                settings.number("Solute/Diffusivity") * scales.time / square(scales.length),
                settings.number("Solute/Decay rate") * scales.time};
  solute.reach = settings.is_skimmed ? 0 : reach_of(solute, outline, thickness);
  return solute;
}
} // namespace imbibe
