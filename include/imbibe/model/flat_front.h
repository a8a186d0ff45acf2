#pragma once

#include <imbibe/model/model.h>

// The one-dimensional problem: a flat front under a wide drawing area.
namespace imbibe
{
/// The speed of the free menisci when the front moves at conductance x (stagnation pressure - its pressure).
/// Both pressures are over the suction. Returns 0 if the front cannot advance.
double balanced_meniscus_speed(const FrontLaw &law, double stagnation_pressure, double conductance,
                               Inertia inertia = {});

/// When a front that starts dry reaches a depth in the top layer, before the reservoir has changed.
/// Returns infinity if it never does.
double early_time(const Model &model, double depth);

/// What gravity alone draws through the drawing area, in the medium at the surface.
double falling_influx(const Model &model);

/// The share of that time which a constant angle would save.
double share_of_law(const Model &model, double depth);
} // namespace imbibe
