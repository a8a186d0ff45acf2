#pragma once

#include <imbibe/fit/inference/least_squares.h>
#include <imbibe/fit/surrogate/surrogate.h>

namespace imbibe
{
/// The weighted sum of squares that a fit makes least. Collective.
class Misfit
{
public:
  /// The least pull: it keeps the normal equations regular.
  static constexpr double tether = 1e-5;

  Misfit(const FitProblem &problem, Surrogate &surrogate);

  /// Prediction less data, times the weights. Nothing if a run fails.
  std::optional<Vector> residuals(const Vector &coordinates) const;

  /// One over a reading's uncertainty, or over its column's largest value; scaled so that the weighted data
  /// have the length 1.
  const Vector &weights() const { return weights_; }

  /// The factor in each weight by which a reading counts for less than its noise would allow.
  const Vector &trusts() const { return trusts_; }

  const Surrogate &surrogate() const { return surrogate_; }

  /// Of one weighted reading, as stated, or else as the residuals here tell.
  double scatter_at(const Vector &coordinates) const;

  /// The best point near the start within Fit/Ranges, moving only the coordinates listed, and none much
  /// further than `reach` from the centre. Each is penalised by its pull times its distance from the first
  /// guess. Nothing if the start fails.
  std::optional<Vector> least(const Vector &start, const std::vector<std::size_t> &moved,
                              const Vector &centre, double reach, const Vector &pulls) const;

  const Range &bounds(std::size_t coordinate) const { return problem_.unknowns[coordinate].bounds; }

private:
  const FitProblem &problem_;
  Surrogate &surrogate_;
  Vector weights_;
  Vector trusts_;
};
} // namespace imbibe
