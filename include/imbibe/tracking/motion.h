#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// The front's normal speed, plus a slide along the front with which the markers near the contact line keep
/// up with it. Only the linearly implicit scheme makes use of the step.
std::vector<Point> marker_velocities(const Stage &stage, const Model &model, const Numerics &numerics,
                                     double step);

double contact_line_speed(const Stage &stage);

/// The share of the contact line's velocity that a marker follows.
double carried_share(const Front &front, double s);
} // namespace imbibe
