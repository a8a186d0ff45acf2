#include <imbibe/model/model.h>
#include <imbibe/text/text.h>

namespace imbibe
{
Parameters model_parameters()
{
  return joined({scale_parameters(), inertia_parameters(), reservoir_parameters(), medium_parameters(),
                 front_law_parameters()});
}

Model read_model(Settings &settings, const Scales &scales)
{
  Model model{read_gravity_number(settings, scales) * scales.stretch, scales.stretch,
              read_reservoir(settings, scales), read_medium(settings, scales),
              read_front_law(settings, scales)};
  model.inertia = read_inertia(settings, scales);
  if (model.inertia.number > 0 && (!model.medium->is_uniform() || model.stretch != 1))
    settings.reject(
        inertia_path(scales),
        "cannot be combined with " +
            (model.stretch != 1 ? "Medium/Anisotropy" : "Medium/Type = " + settings.choice("Medium/Type")) +
            ": one coefficient describes only a uniform isotropic medium");
  if (model.reservoir->is_pump() && model.front_law->can_pin())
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
