#pragma once

#include <imbibe/fit/vectors.h>

namespace imbibe
{
/// One measured column after a fit, in its own unit and in the order of time.
struct FittedColumn
{
  Vector fitted;
  Vector residuals;
  Vector uncertainties; ///< All 0 if none are stated.
  Matrix jacobian;
  bool is_probed = false;
};

/// The errors of a column, as its residuals tell them. Each reading may have an error of its own, of one size
/// or in proportion to the value. Errors may also add up from reading to reading, as they do in a cumulative
/// curve. Every mixture of these is weighed by its restricted likelihood, so doubt about the kind widens the
/// interval.
class Noise
{
public:
  /// A column with too few readings to show its scatter takes the given one, known to so many degrees of
  /// freedom.
  Noise(const FittedColumn &column, double other_scatter, double other_freedom);

  /// Of the 95 % interval of this weighted sum of the errors.
  double half_width(const Vector &weights) const;

  /// The probability that errors mostly add up.
  double accumulation() const;

  /// Variances: of each reading's own error, and of what it adds to all later ones too.
  struct Kind
  {
    Vector own;
    Vector added;
    double probability;
    bool mostly_accumulates = false;
    double memory = 1; ///< Of what was added, the share that is left at the next reading.
  };

private:
  std::vector<Kind> kinds_;
  double freedom_;
  Vector stated_;
};
} // namespace imbibe
