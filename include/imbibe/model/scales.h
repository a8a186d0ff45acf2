#pragma once

#include <imbibe/parameters/settings.h>

namespace imbibe
{
/// What one dimensionless unit is in the run's units. All are 1 in a dimensionless run.
struct Scales
{
  bool si = false;
  double length = 1;
  double time = 1;
  double pressure = 1;
  double permeability = 1;
  double porosity = 1;

  /// Of an SI run only.
  double viscosity = 0;
  double density = 0;

  double speed() const { return length / time; }
  double flux() const { return porosity * speed(); }
  double volume() const { return length * length * length; }
  double liquid_volume() const { return porosity * volume(); }
};

Parameters scale_parameters();

/// Also decides whether the other values may carry units, so it is read first.
Scales read_scales(Settings &settings);

double read_gravity_number(Settings &settings, const Scales &scales);

/// The static contact angle in the pores, in radians.
double read_pore_angle(Settings &settings);

/// Where an SI case strains Darcy's law, given the dimensionless speed that is typical of it.
std::vector<std::string> darcy_warnings(Settings &settings, const Scales &scales, double typical_speed);
} // namespace imbibe
