#include <imbibe/fixed_grid/hysteresis/scanning.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// Of a saturation or a mobility.
constexpr double scan_rounding = 1e-9;
constexpr double past_kink = 1e-10;
} // namespace

SharpScanning::SharpScanning(double band, double saturation, double mobility)
    : saturation_(saturation > 1 - scan_rounding ? 1 : saturation),
      mobility_(saturation_ == 1                                 ? 1
                : std::min(mobility, saturation) > scan_rounding ? std::min(mobility, saturation)
                                                                 : 0)
{
  // Nothing can draw on a cell that does not conduct, so its pressure stays as it is.
  const double filling = saturation_ + (mobility_ > 0 ? band : 0);
  kinks_ = {saturation_, filling, filling + 1 - saturation_, filling + 2 - saturation_ - mobility_};
}

Scanned SharpScanning::at(double unknown) const
{
  const double band = kinks_[1] - kinks_[0];
  if (unknown >= kinks_[3])
    return {{1 + (unknown - kinks_[3]), 0, 1}, {1, 0, 0}};
  if (unknown >= kinks_[2])
    return {{1, 0, mobility_ + (unknown - kinks_[2])}, {0, 0, 1}};
  if (unknown >= kinks_[1])
    return {{std::min(saturation_ + (unknown - kinks_[1]), 1 - 1e-16), 0, mobility_}, {1, 0, 0}};
  if (unknown >= kinks_[0])
    return {{saturation_, (kinks_[1] - unknown) / band, mobility_}, {0, -1 / band, 0}};
  const double share = mobility_ > 0 ? mobility_ / saturation_ : 0;
  return {{unknown, band > 0 ? 1. : 0., share * unknown}, {1, 0, share}};
}

double SharpScanning::unknown_of(const ScanPoint &guess) const
{
  if (guess.state >= 1 && (guess.drying == 0 || saturation_ < 1))
    return kinks_[3] + (guess.state - 1);
  if (guess.state > saturation_ + scan_rounding && saturation_ < 1)
    return kinks_[1] + (guess.state - saturation_);
  if (guess.state < saturation_ - scan_rounding)
    return guess.state;
  return kinks_[1] - std::clamp(guess.drying, 0., 1.) * (kinks_[1] - kinks_[0]);
}

/// A cell that has filled mostly goes on to conduct, so that is tried first.
double SharpScanning::stopped(double unknown, double next) const
{
  const auto is_kink = [&](std::size_t i) {
    return i == 0 ? kinks_[1] > kinks_[0] || mobility_ > 0
                  : saturation_ < 1 && (i > 1 || kinks_[1] > kinks_[0]);
  };
  for (std::size_t i = 0; i < kinks_.size() && next > unknown; ++i)
    if (is_kink(i) && unknown < kinks_[i] && next >= kinks_[i])
      return i >= 2 ? kinks_[3] + past_kink : std::min(next, kinks_[i] + past_kink);
  for (std::size_t i = kinks_.size(); i-- > 0 && next < unknown;)
    if (is_kink(i) && unknown >= kinks_[i] && next < kinks_[i])
      return std::max(next, kinks_[i] - past_kink * std::min(1., kinks_[i]));
  return unknown > 0 && next < 0 ? 0 : next;
}
} // namespace imbibe
