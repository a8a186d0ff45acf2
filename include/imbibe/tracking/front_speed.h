#pragma once

#include <imbibe/tracking/stage.h>

// Two ways to read the front's normal speed from a flow. Both give coefficients in the front's spline basis.
namespace imbibe
{
/// The L2 projection of the flux through the front. It conserves the liquid, and it sees every ripple that
/// the markers can carry, so the flow damps them all.
std::vector<double> speed_from_flux(const Front &front, const Mesh &mesh, const Flow &flow,
                                    const Medium &medium);

/// u.n at the front's nodes, smoothed twice: the thesis's remedy for the noise of the unstabilised system.
std::vector<double> speed_from_velocity(const Front &front, const Mesh &mesh, const Flow &flow,
                                        const Medium &medium);

/// The thesis's filter on values at rising sites: weights 1-2-1, and near the ends the mean of the value and
/// the parabola through the next three.
std::vector<double> smoothed(const std::vector<double> &sites, const std::vector<double> &values);
} // namespace imbibe
