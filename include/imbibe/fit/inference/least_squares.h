#pragma once

#include <imbibe/fit/vectors.h>

#include <functional>
#include <optional>

namespace imbibe
{
/// Nothing where they cannot be computed.
using Residuals = std::function<std::optional<Vector>(const Vector &)>;

/// By one-sided differences, from the other side where one fails. A column is 0 if both do.
Matrix jacobian(const Residuals &residuals, const Vector &point, const Vector &there);

/// GSL's Levenberg-Marquardt method, for coordinates in which 1 is a large change. A point that fails
/// shortens the step. The start must not fail, and there must be no fewer residuals than coordinates.
Vector least_squares(const Residuals &residuals, const Vector &start);
} // namespace imbibe
