#pragma once

#include <imbibe/fixed_grid/results/measures.h>

namespace imbibe
{
struct FrontPoint
{
  Point position;
  double normal_speed = 0;
};

/// The outer side of an axisymmetric wetted region, from the contact line to the tip, given how fast each own
/// cell's saturation rises. Collective.
std::vector<FrontPoint> meridian_of(const Plumes &plumes, const std::vector<double> &rates,
                                    const GridMeasures &measures);
} // namespace imbibe
