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

/// Those that the log leads with: the time, what has entered, and how far it has got.
std::vector<Measure> leading_results(const Row &row);

/// The absolute errors of those that a run's last row has, given that of a run which is some levels coarser.
Row estimate_errors(const Case &input, const Row &last, const Row &coarser, double levels,
                    const Simulation &simulation);

/// Writes errors.csv, and states the results in the log, with a warning if they are rough.
void report_errors(const Case &input, const Row &last, const Row &errors, Log &log);
} // namespace imbibe
