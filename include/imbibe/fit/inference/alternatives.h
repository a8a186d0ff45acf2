#pragma once

#include <imbibe/fit/inference/profile.h>

namespace imbibe
{
/// The best point, and others around the rim of the 95 % region, so that the range of a prediction over them
/// is about its own 95 % interval. The ends are each coordinate's lower and upper one in turn. Collective.
Matrix alternatives(const Misfit &misfit, const Covariance &covariance, const Vector &best,
                    const std::vector<ProfileEnd> &ends);
} // namespace imbibe
