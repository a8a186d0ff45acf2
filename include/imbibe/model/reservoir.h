#pragma once

#include <imbibe/model/option.h>

namespace imbibe
{
/// What feeds the drawing area. `absorbed` is the liquid that it has lost since time 0.
class Reservoir
{
public:
  virtual ~Reservoir() = default;

  virtual double radius(double time, double absorbed) const = 0;
  virtual double pressure(double /*time*/) const { return 0; }

  /// A pump gives the influx, and the pressure follows.
  virtual bool is_pump() const { return false; }
  virtual double flow_rate(double /*time*/) const { return 0; }

  /// The liquid that it holds at time 0.
  virtual double capacity() const { return Range::unbounded; }

  /// Whether the radius, and the pressure or the flow rate, never change.
  virtual bool is_steady() const = 0;

  /// Whether they change by a formula in time, as a drop's do not.
  bool follows_formula() const { return !is_steady() && capacity() == Range::unbounded; }
};

Parameters reservoir_parameters();
std::shared_ptr<const Reservoir> read_reservoir(Settings &settings, const Scales &scales);

/// For a reservoir whose radius can be no formula; `kind` completes "for ...".
double read_fixed_radius(Settings &settings, const Scales &scales, const std::string &kind);

/// The radius and the volume of a drop at time 0.
struct Drop
{
  double radius;
  double volume;
};

Drop read_drop(Settings &settings, const Scales &scales);
} // namespace imbibe
