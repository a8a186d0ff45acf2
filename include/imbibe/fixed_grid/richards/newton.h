#pragma once

#include <imbibe/fixed_grid/richards/balance.h>
#include <imbibe/phase_times.h>

#include <numeric>

namespace imbibe
{
/// A step's end. Sums are over all ranks, and rates are means over the step.
struct StepEnd
{
  std::vector<double> states; ///< Of the cells held.
  std::vector<Wetness> means; ///< Theirs, but with the saturation at the end.
  double pump_state = 0;
  std::vector<double> inflows; ///< Of each of this rank's inlets.
  std::vector<double> pool_inflows;
  double evaporation = 0;
  double drainage = 0;
  std::vector<Contents> contents; ///< Of the own cells.
  std::vector<double> link_flows; ///< Of an instant only.
  unsigned int linear_steps = 0;  ///< In the longest solve.

  double influx() const { return std::accumulate(pool_inflows.begin(), pool_inflows.end(), 0.); }
};

/// Newton's method, from the states in the contents. The residual is reduced to this share of the liquid that
/// moves. Collective; throws StageFailure.
StepEnd solve_step(const Cells &cells, const GridProblem &problem, const std::vector<Contents> &contents,
                   const GridStep &step, double pump_state, double tolerance, Core &core, PhaseTimes &times);
} // namespace imbibe
