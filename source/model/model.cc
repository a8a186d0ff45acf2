#include <imbibe/model/model.h>

namespace imbibe
{
Parameters model_parameters()
{
  return {
      {"Units", "dimensionless", Pattern::choice({"dimensionless"}), "The units of all input and output."},
      {"Gravity number", "0", Pattern::number(any_number),
       "The liquid's weight over one drawing radius, over the capillary pressure. Negative when the liquid "
       "is "
       "drawn upwards."},
      {"Method", "front tracking", Pattern::choice({"front tracking"}), "How the wetted region is found."},
      {"Reservoir/Type", "column", Pattern::choice({"column"}), "What feeds the drawing area."},
      {"Reservoir/Radius", "1", Pattern::number(positive, quantity::length),
       "The radius of the drawing area."},
  };
}

Model read_model(Settings &settings)
{
  settings.choice("Units");
  settings.choice("Method");
  settings.choice("Reservoir/Type");
  return {settings.number("Gravity number"), settings.number("Reservoir/Radius")};
}
} // namespace imbibe
