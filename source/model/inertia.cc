#include <imbibe/model/inertia.h>

namespace imbibe
{
namespace
{
/// For a bed of grains, with their diameter eliminated between his viscous term and his inertial one.
double ergun_coefficient(const Scales &scales)
{
  return 1.75 / std::sqrt(150 * scales.permeability * std::pow(scales.porosity, 3));
}
} // namespace

Parameters inertia_parameters()
{
  return {
      {"Forchheimer number", "0", Pattern::number(from_to(0, 1e6)),
       "Inertia: (1 + this x |u|) u = -grad(total head). It needs a uniform isotropic medium.",
       "Units = dimensionless"},
      {"Medium/Inertial coefficient", "0", Pattern::number_or("Ergun", not_negative, quantity::per_length),
       "Forchheimer's: the pressure gradient gains this x Density x |u| u. 'Ergun' estimates it for a bed of "
       "grains, as 0.143 / sqrt(Permeability x Porosity^3). It needs a uniform isotropic medium.",
       "Units = SI"}};
}

const char *inertia_path(const Scales &scales)
{
  return scales.si ? "Medium/Inertial coefficient" : "Forchheimer number";
}

Inertia read_inertia(Settings &settings, const Scales &scales)
{
  const std::string path = inertia_path(scales);
  if (!scales.si)
    return {settings.number(path)};
  const bool by_ergun = settings.is_word(path) && settings.choice(path) == "Ergun";
  const double coefficient = by_ergun ? ergun_coefficient(scales) : settings.number(path);
  return {coefficient * scales.density * scales.permeability * scales.flux() / scales.viscosity};
}
} // namespace imbibe
