#pragma once

#include <imbibe/model/retention_law.h>

namespace imbibe
{
/// A value against the depth. It is linear between its points, and constant beyond them. A depth that comes
/// twice is a jump.
class DepthProfile
{
public:
  void add(double depth, double value);

  bool empty() const { return depths_.empty(); }
  const std::vector<double> &depths() const { return depths_; }
  /// At a jump, the value above it.
  double at(double depth) const;
  double mean(double top, double bottom) const;
  /// With its depths in this unit.
  DepthProfile in_units_of(double depth) const;

private:
  double integral_to(double depth) const;

  std::vector<double> depths_;
  std::vector<double> values_;
  std::vector<double> integrals_;
};

Parameters initial_profile_parameters();

/// What a layer holds at saturation and under any suction.
struct ContentRange
{
  double residual;
  double saturated;
};

/// The saturation of each depth's layer, against depths in the run's units.
DepthProfile read_initial_profile(Settings &settings, const RetentionLaw &law,
                                  const std::vector<ContentRange> &layers);
/// The same under one suction head.
DepthProfile profile_at_head(Settings &settings, const RetentionLaw &law, double head);
} // namespace imbibe
