#pragma once

#include <imbibe/parameters/settings.h>

#include <array>
#include <functional>

namespace imbibe
{
/// A parameter that is a number, which may carry a unit, a formula, whose numbers may too, or
/// "steps(T0, V0, T1, V1, ...)", in which each value holds from its time until the next.
class Expression
{
public:
  /// The variables are "t", or up to four coordinates, such as "r,z".
  Expression(Settings &settings, const std::string &path, const std::string &variables);

  explicit Expression(double constant) : constant_(constant) {}

  bool is_constant() const { return !formula_; }

  /// Throws StageFailure, naming the parameter, if the value is outside the parameter's range.
  double operator()(double first, double second = 0, double third = 0, double fourth = 0) const;

  bool uses(const std::string &variable) const;

  /// The first value of its first variable beyond this one at which it jumps; infinite if there is none.
  double next_jump(double after) const;

  /// Whether any of its comparisons or roundings differs between two such values.
  bool switches_between(double first, double second) const;

private:
  using Values = std::array<double, 4>;

  void read_steps(const Settings &settings, const std::string &list);

  std::string path_;
  std::string variables_;
  Range range_;
  double constant_ = 0;
  std::vector<double> step_times_;
  std::string text_; ///< Of the formula, without its units.
  std::function<double(const Values &)> formula_;
  std::function<double(double)> switches_; ///< It is constant wherever the formula is smooth.
};

/// The text of such steps, from pairs of a time and a value in SI. Values that repeat are left out.
std::string steps_formula(const std::vector<std::pair<double, double>> &steps);
} // namespace imbibe
