#pragma once

#include <imbibe/parameters/expression.h>

namespace imbibe
{
/// A parameter of a reservoir against the time: a number or a formula. Both are dimensionless here.
class TimeCourse
{
public:
  TimeCourse(Settings &settings, const std::string &path, double time_scale, double scale);

  /// At a jump, the value after it. May throw StageFailure.
  double operator()(double time) const;

  bool is_constant() const { return formula_.is_constant(); }
  double next_jump(double time) const;

private:
  /// Of the period that a time lies in, or is about to. Both are in the run's units.
  double period_start(double time) const;

  Expression formula_;
  double period_;
  double time_scale_;
  double scale_;

  /// The last answer of next_jump(), which holds from the first time until the second.
  mutable std::pair<double, double> smooth_{0, 0};
};
} // namespace imbibe
