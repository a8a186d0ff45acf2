#pragma once

#include <imbibe/numerics.h>

#include <cstring>

namespace imbibe
{
/// Rising values among which many others are to be placed. An index by the leading bits saves most of the
/// search, which would be a fifth of a soil's assembly.
class Intervals
{
public:
  Intervals() = default;

  /// At least two.
  explicit Intervals(std::vector<double> rising) : ends_(std::move(rising)), lowest_key_(key_of(ends_[1]))
  {
    // The outer ends decide nothing, and a few values are soon searched.
    constexpr std::size_t few = 128;
    const auto last = static_cast<std::uint32_t>(ends_.size() - 2);
    const int highest_key = last < few ? lowest_key_ : key_of(ends_[last]);
    std::uint32_t first = 0;
    for (int key = lowest_key_; key <= highest_key; ++key) {
      while (first < last && key_of(ends_[first + 1]) < key)
        ++first;
      firsts_.push_back(first);
    }
    firsts_.push_back(last);
  }

  /// As interval_of().
  std::size_t of(double x) const
  {
    const int bucket = std::clamp(key_of(x) - lowest_key_, 0, static_cast<int>(firsts_.size()) - 2);
    return interval_among(ends_, x, firsts_[bucket], firsts_[bucket + 1] + 1 - firsts_[bucket]);
  }

  double operator[](std::size_t i) const { return ends_[i]; }
  double front() const { return ends_.front(); }
  double back() const { return ends_.back(); }
  std::size_t size() const { return ends_.size(); }

private:
  /// It rises with x, by 64 in each octave of magnitudes from 2^-32 to 2^16.
  static int key_of(double x)
  {
    constexpr int per_octave = 64;
    constexpr int bias = 1023;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof x);
    const int size =
        std::clamp(static_cast<int>(bits << 1 >> 47) - (bias - 32) * per_octave, 0, 48 * per_octave);
    return x < 0 ? -size : size;
  }

  std::vector<double> ends_;
  int lowest_key_ = 0;
  std::vector<std::uint32_t> firsts_; ///< The first interval that each key can lie in.
};
} // namespace imbibe
