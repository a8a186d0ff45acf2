#pragma once

#include <imbibe/fit/surrogate/surrogate.h>

namespace imbibe
{
/// A value and its 95 % interval, in the run's units. An open end is 0 or infinite.
struct Estimate
{
  double value = 0;
  double low = 0;
  double high = 0;
  bool is_open_below = false;
  bool is_open_above = false;
  bool has_bound_below = false; ///< The end is that of Fit/Ranges.
  bool has_bound_above = false;

  bool is_open() const { return is_open_below || is_open_above; }
};

struct FitResult
{
  Vector coordinates;
  std::vector<Estimate> estimates; ///< Of each unknown.
  Matrix correlations;
  Vector fitted; ///< For each datum.

  /// If an unknown changes them.
  std::optional<Estimate> sorptivity;
  std::optional<Estimate> conductivity_at_head;

  /// For each unknown with an open end, how the coordinates move towards that end without spoiling the fit.
  Matrix free_directions;

  /// For each end that is open for want of runs: the unknown, and the furthest value that was tried.
  std::vector<std::pair<std::size_t, double>> untried_beyond = {};

  Matrix alternatives = {}; ///< Coordinates that span the 95 % region, from the best.

  bool is_settled = true; ///< No better point turned up while the intervals were sought.
  bool errors_accumulate = false;
  bool is_limited_by_mesh = false; ///< In an interval that is wide enough to matter.
};

/// Collective. Throws RunFailure if the first guess or the best fit cannot be run, and Interrupted.
/// It keeps the best coordinates so far in `best`.
FitResult fit_curve(const FitProblem &problem, RunCache &cache, Vector &best);
} // namespace imbibe
