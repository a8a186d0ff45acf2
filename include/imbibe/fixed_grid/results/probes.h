#pragma once

#include <imbibe/fixed_grid/problem.h>
#include <imbibe/text/rows.h>

namespace imbibe
{
struct ProbeReading
{
  double saturation; ///< Of the layer's curve.
  double pressure;
};

/// At each probe, from the values of the cells held. Collective, like the next.
std::vector<double> values_at(const std::vector<Place> &probes, const Substrate &substrate,
                              const std::vector<double> &values);

/// At each of the problem's probes, from the states of the cells held and their suctions over the wetting
/// curve's.
std::vector<ProbeReading> read_probes(const Substrate &substrate, const std::vector<double> &states,
                                      const std::vector<double> &suction_factors, const GridProblem &problem);

/// The same at time 0 of a dry start.
std::vector<ProbeReading> first_readings(const GridProblem &problem);

/// As a share of the volume, or in a dimensionless run of the top layer's porosity.
double water_content(double saturation, Point place, const GridProblem &problem, const Scales &scales);

/// A reading on the axis, or on a sheet along y = 0.
struct ProfilePoint
{
  double depth;
  ProbeReading reading;
  std::optional<double> concentration = {};

  bool operator<(const ProfilePoint &other) const { return depth < other.depth; }
};

/// At the centres of the cells along the axis, from the top down to a depth. There may be no concentrations.
/// Collective.
std::vector<ProfilePoint> profile_of(const Substrate &substrate, const std::vector<double> &states,
                                     const std::vector<double> &suction_factors,
                                     const std::vector<double> &concentrations, double depth);

/// Those of profiles.csv.
Row profile_row(const Scales &scales, double time, double depth, double content, double pressure);
std::vector<Row> profile_rows(double time, const std::vector<ProfilePoint> &profile,
                              const GridProblem &problem, const Scales &scales);

/// water_content_1, head_1 and so on.
Row probe_columns(const std::vector<ProbeReading> &readings, const GridProblem &problem,
                  const Scales &scales);
} // namespace imbibe
