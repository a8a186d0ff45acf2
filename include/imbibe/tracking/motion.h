#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// The L2 projection of the flux through the front onto the front's splines. It conserves the liquid, and it
/// sees every ripple that the markers can carry, so the flow damps them all.
std::vector<double> project_speed(const Front &front, const Mesh &mesh, const Flow &flow);

/// The front's normal speed, plus a slide along the front with which the markers near the contact line keep
/// up with it.
std::vector<Point> marker_velocities(const Stage &stage);
} // namespace imbibe
