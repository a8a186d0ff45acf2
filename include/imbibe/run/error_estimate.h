#pragma once

#include <imbibe/io/log.h>
#include <imbibe/run/simulation.h>

namespace imbibe
{
/// A result that people look at, by its column.
struct Measure
{
  const char *name;
  const char *word;
  const char *unit;
};

/// Those that any run may have.
std::vector<Measure> stated_results();

/// The absolute errors of the time, the radius, the depth, the volume and the influx in a run's last row,
/// given that of a run which is some levels coarser.
Row estimate_errors(const Case &input, const Row &last, const Row &coarser, double levels,
                    Simulation::Convergence convergence);

/// Writes errors.csv, and states the results in the log, with a warning if they are rough.
void report_errors(const Case &input, const Row &last, const Row &errors, Log &log);
} // namespace imbibe
