#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
/// What is simulated, in dimensionless form.
struct Model
{
  double gravity = 0;
  double drawing_radius = 1;
};

Parameters model_parameters();
Model read_model(Settings &settings);
} // namespace imbibe
