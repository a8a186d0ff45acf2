#pragma once

#include <imbibe/parameters/expression.h>

namespace imbibe
{
/// A parameter against the time: a number or a formula. Both are dimensionless here.
class TimeCourse
{
public:
  TimeCourse(Settings &settings, Expression formula, double time_scale, double scale);
  TimeCourse(Settings &settings, const std::string &path, double time_scale, double scale)
      : TimeCourse(settings, Expression(settings, path, "t"), time_scale, scale)
  {}

  /// At a jump, the value after it. May throw StageFailure.
  double operator()(double time) const;

  bool is_constant() const { return formula_.is_constant(); }
  double next_jump(double time) const;
  /// Between two times that have no jump between them.
  double mean(double start, double end) const;

  /// The limit on such a step, in which it is to change by at most a share of its largest value so far.
  double longest_step(double start, double step, double change) const;

private:
  /// Of the period that a time lies in, or is about to. Both are in the run's units.
  double period_start(double time) const;

  Expression formula_;
  double period_;
  double time_scale_;
  double scale_;

  /// The last answer of next_jump(), which holds from the first time until the second.
  mutable std::pair<double, double> smooth_{0, 0};
  /// The last answer of mean(), after its two times. Every cell of a face asks for it.
  mutable std::array<double, 3> last_mean_{-1, -1, 0};
};
} // namespace imbibe
