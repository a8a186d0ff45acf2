#pragma once

#include <imbibe/fit/inference/least_squares.h>
#include <imbibe/fit/surrogate/surrogate.h>

namespace imbibe
{
/// The weighted sum of squares that a fit makes least. Collective.
class Misfit
{
public:
  /// It is a weak spring that holds what the data leave free.
  static constexpr double tether = 1e-5;

  Misfit(const FitProblem &problem, Surrogate &surrogate);

  /// Prediction less data, times the weights. Nothing if a run fails.
  std::optional<Vector> residuals(const Vector &coordinates) const;

  /// One over a reading's uncertainty, or over its column's largest value; scaled so that the weighted data
  /// have the length 1.
  const Vector &weights() const { return weights_; }

  const Surrogate &surrogate() const { return surrogate_; }

  /// The best point near the start, moving only the coordinates listed, and none much further than `reach`
  /// from the centre. Nothing if the start fails.
  std::optional<Vector> least(const Vector &start, const std::vector<std::size_t> &moved,
                              const Vector &centre, double reach) const;

private:
  const FitProblem &problem_;
  Surrogate &surrogate_;
  Vector weights_;
};
} // namespace imbibe
