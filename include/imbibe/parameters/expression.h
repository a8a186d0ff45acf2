#pragma once

#include <imbibe/parameters/settings.h>

#include <functional>

namespace imbibe
{
/// A parameter that is a number, which may carry a unit, or a formula in the run's units.
class Expression
{
public:
  /// The variables are one or two names, such as "t" or "r,z".
  Expression(Settings &settings, const std::string &path, const std::string &variables);

  bool is_constant() const { return !formula_; }

  /// Throws StageFailure, naming the parameter, if the value is outside the parameter's range.
  double operator()(double first, double second = 0) const;

  /// The numbers in the formula at which it jumps, in its first variable; rising.
  std::vector<double> jumps() const;

private:
  std::string path_;
  std::string variables_;
  Range range_;
  double constant_ = 0;
  std::string text_;
  std::function<double(double, double)> formula_;
};
} // namespace imbibe
