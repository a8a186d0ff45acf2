#pragma once

#include <imbibe/collective.h>

#include <algorithm>
#include <cmath>

namespace imbibe
{
/// Rates with weights, in bins of a quarter of an octave.
class RateSpectrum
{
public:
  static constexpr double most = 1e5;

  void add(double rate, double weight)
  {
    if (rate > 1)
      weights_[std::min(weights_.size() - 1, static_cast<std::size_t>(per_octave * std::log2(rate)) + 1)] +=
          weight;
    else
      weights_.front() += weight;
  }

  /// The least that only a share of the weight exceeds; at least 1. Collective.
  double exceeded_by(double share, MPI_Comm communicator)
  {
    sum_over_ranks(weights_, communicator);
    double left = share * std::accumulate(weights_.begin(), weights_.end(), 0.);
    std::size_t bin = weights_.size() - 1;
    while (bin > 0 && weights_[bin] <= left)
      left -= weights_[bin--];
    return std::exp2(static_cast<double>(bin) / per_octave);
  }

private:
  static constexpr double per_octave = 4;
  std::vector<double> weights_ = std::vector<double>(static_cast<std::size_t>(per_octave * std::log2(most)));
};
} // namespace imbibe
