#include <imbibe/model/model.h>
#include <imbibe/text/text.h>

namespace imbibe
{
Parameters model_parameters()
{
  return joined({scale_parameters(), reservoir_parameters(), medium_parameters(), front_law_parameters()});
}

Model read_model(Settings &settings, const Scales &scales)
{
  return {read_gravity_number(settings, scales) * scales.stretch, scales.stretch,
          read_reservoir(settings, scales), read_medium(settings, scales), read_front_law(settings, scales)};
}

Model plain_model(double gravity)
{
  Settings settings(model_parameters());
  Model model = read_model(settings, {});
  model.gravity = gravity;
  return model;
}
} // namespace imbibe
