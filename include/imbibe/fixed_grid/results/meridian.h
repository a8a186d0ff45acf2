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
/// cell's saturation rises. A gradual front is where half the largest saturation is passed. Collective.
std::vector<FrontPoint> meridian_of(const Cells &cells, const std::vector<double> &saturations,
                                    const std::vector<double> &rates, const GridMeasures &measures,
                                    bool is_sharp);
} // namespace imbibe
