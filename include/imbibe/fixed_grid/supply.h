#pragma once

#include <imbibe/fixed_grid/cells.h>

namespace imbibe
{
/// Liquid at one pressure on a part of the surface, during one step.
struct Pool
{
  std::shared_ptr<const DrawingArea> area;
  Wetness mean; ///< What its pressure gives the top layer, over the step.

  std::optional<double> flow_rate = {}; ///< A pump's mean one; the pressure then follows.
  double left = Range::unbounded; ///< Of a pool that may run dry while the run goes on, at the step's start.
  double volume = Range::unbounded; ///< That of its drops when they landed.
  std::vector<std::size_t> drops = {};
};

/// What the reservoir has given so far.
struct Ledger
{
  double absorbed = 0;
  std::vector<double> left;    ///< Of each drop that may run dry while the run goes on.
  std::vector<double> gone_at; ///< When it did; 0 until then.
};

Ledger first_ledger(const GridProblem &problem, const Stops &stops);

/// The pools from a time on, for a step that no drop lands in. The influx at that time tells how a drop will
/// recede.
std::vector<Pool> pools_during(double time, double step, double influx, const Ledger &ledger,
                               const GridProblem &problem);

/// Shortens a step so that no drop lands within it, and the reservoir changes little.
double step_for_supply(double time, double step, double influx, const Ledger &ledger,
                       const GridProblem &problem);

/// The first time after this one at which a drop lands or the reservoir is taken away; infinite if there is
/// none.
double next_event(double time, const GridProblem &problem);

/// Where a pool feeds one of this rank's cells.
struct Inlet
{
  int cell;
  int pool;
  double area;
  double conductance;
  std::optional<double> given_flow = {};
};

std::vector<Inlet> inlets_of(const std::vector<Pool> &pools, const Cells &cells, const GridProblem &problem);
} // namespace imbibe
