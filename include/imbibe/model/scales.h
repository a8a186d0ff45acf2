#pragma once

#include <imbibe/model/sheet_axes.h>
#include <imbibe/parameters/settings.h>
#include <imbibe/point.h>

#include <optional>

namespace imbibe
{
/// What one dimensionless unit is in the run's units. Depths have a scale of their own, in which an
/// anisotropic medium is isotropic; but for that, all are 1 in a dimensionless run.
struct Scales
{
  bool si = false;
  double length = 1;  ///< Horizontal.
  double stretch = 1; ///< The scale of depths over that of lengths: the root of the anisotropy.
  double time = 1;
  double pressure = 1;
  double permeability = 1;
  double porosity = 1; ///< What is empty at the start.

  /// A sorptivity or a diffusivity alone tells none. The pressure is then so large that no head counts.
  bool has_suction = true;

  std::optional<SheetAxes> sheet = {};

  /// Of an SI run only.
  double viscosity = 0;
  double density = 0;

  /// The liquid's per volume where heads and conductivities are measured, on Earth, whatever Gravity is.
  double weight() const { return 9.81 * density; }
  double head() const { return si ? pressure / weight() : 1; }
  /// Of a result that is a pressure in the medium, which is not known without a suction.
  double known_pressure() const { return has_suction ? pressure : std::nan(""); }
  double known_head() const { return has_suction ? head() : std::nan(""); }
  double conductivity() const { return si ? permeability * weight() / viscosity : 1; }

  double depth() const { return stretch * length; }
  double speed() const { return length / time; }
  double flux() const { return porosity * speed(); }
  double sorptivity() const { return porosity * depth() / std::sqrt(time); }
  double volume() const { return length * length * depth(); }
  double liquid_volume() const { return porosity * volume(); }

  /// A value in the run's units as the log gives it, such as "48 µm".
  std::string in_words(double value, const std::string &si_unit, int digits = 6) const;
  std::string time_in_words(double dimensionless) const { return in_words(dimensionless * time, "s"); }

  Point position(Point x) const { return {length * x.r, depth() * x.z}; }
  /// What a formula of place takes: r and z, or on a sheet x and y.
  Point coordinates(Point x) const { return sheet ? length * sheet->in_plan(x) : position(x); }
  Point velocity(Point u) const { return (porosity / time) * position(u); }
};

/// The true normal speed of a front with this unit normal, over its normal speed in the stretched medium.
inline double true_speed_ratio(Point normal, double stretch)
{
  return 1 / norm({normal.r, normal.z / stretch});
}

/// The suction of a medium that is given none, in metres.
inline constexpr double unknown_suction = 1e9;

Parameters scale_parameters();

/// All that does not depend on the medium. It also decides whether the other values may carry units, so it is
/// read first.
Scales read_units(Settings &settings);

struct Soil;

/// Completes them.
Scales read_scales(Settings &settings, Scales scales, const Soil &soil);

double read_gravity_number(Settings &settings, const Scales &scales);

/// The static contact angle in the pores, in radians.
double read_pore_angle(Settings &settings);
} // namespace imbibe
