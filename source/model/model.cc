#include <imbibe/model/model.h>
#include <imbibe/model/texture.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
Parameters boundary_parameters()
{
  return {{"Medium/Thickness", "", Pattern::number(positive, quantity::length),
           "The depth of a sealed bottom, as of a sheet of paper. It needs the fixed grid."},
          {"Medium/Evaporation", "0", Pattern::number(not_negative, quantity::speed),
           "The liquid lost per area and time from the wet surface outside the drawing area. It needs the "
           "fixed grid."},
          {"Reservoir/Insertion depth", "0", Pattern::number(not_negative, quantity::length),
           "How far a ring's wall is pushed in along the drawing area's edge. It needs the fixed grid."}};
}

void read_boundaries(Settings &settings, const Scales &scales, Model &model)
{
  model.thickness = settings.optional_number("Medium/Thickness").value_or(Range::unbounded) / scales.depth();
  model.evaporation = settings.number("Medium/Evaporation") / (scales.flux() * scales.stretch);
  if (const std::vector<double> depths = model.medium->interfaces();
      !depths.empty() && depths.back() > (1 - 1e-9) * model.thickness)
    settings.reject("Medium/Thickness", "must exceed every one of Layers/Depths");
  model.insertion_depth = settings.number("Reservoir/Insertion depth") / scales.depth();
  if (model.insertion_depth > (1 - 1e-9) * model.thickness)
    settings.reject("Reservoir/Insertion depth", "must be less than Medium/Thickness");
}

void read_water_table(const Settings &settings, const Scales &scales, Model &model)
{
  const double depth = model.soil.water_table / scales.depth();
  if (!(depth < model.thickness))
    return;
  const std::vector<double> interfaces = model.medium->interfaces();
  if (std::max(model.insertion_depth, interfaces.empty() ? 0 : interfaces.back()) > (1 - 1e-9) * depth)
    settings.reject("Retention/Water table",
                    "must lie below Reservoir/Insertion depth and every one of Layers/Depths");
  model.thickness = depth;
  model.ends_at_water_table = true;
}
} // namespace

Parameters model_parameters()
{
  return joined({scale_parameters(), inertia_parameters(), reservoir_parameters(), medium_parameters(),
                 boundary_parameters(), soil_parameters(), texture_parameters(), front_law_parameters()});
}

Model read_model(Settings &settings, const Scales &scales, std::shared_ptr<const Reservoir> reservoir)
{
  Model model{read_gravity_number(settings, scales) * scales.stretch, scales.stretch,
              reservoir ? std::move(reservoir) : read_reservoir(settings, scales),
              read_medium(settings, scales), read_front_law(settings, scales)};
  read_boundaries(settings, scales, model);
  model.soil = read_soil(settings, scales);
  read_water_table(settings, scales, model);
  model.inertia = read_inertia(settings, scales);
  if (model.inertia.number > 0 && (!model.medium->is_uniform() || model.stretch != 1))
    settings.reject(
        inertia_path(scales),
        "cannot be combined with " +
            (model.stretch != 1 ? "Medium/Anisotropy" : "Medium/Type = " + settings.choice("Medium/Type")) +
            ": one coefficient describes only a uniform isotropic medium");
  if (model.reservoir->early_supply().flow_rate && model.front_law->can_pin())
    settings.reject("Reservoir/Type",
                    "cannot be combined with Front law/Type = two-mode, which needs the pressure "
                    "of a reservoir at rest");
  return model;
}

Model plain_model(double gravity)
{
  Settings settings(model_parameters());
  Model model = read_model(settings, {});
  model.gravity = gravity;
  return model;
}
} // namespace imbibe
