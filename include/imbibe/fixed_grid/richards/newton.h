#pragma once

#include <imbibe/fixed_grid/richards/balance.h>
#include <imbibe/phase_times.h>

#include <numeric>

namespace imbibe
{
/// A step's end. Rates are means over the step.
struct StepEnd
{
  Liquid liquid;
  double pump_state = 0;
  std::vector<double> inflows;      ///< Of each of this rank's inlets.
  std::vector<double> pool_inflows; ///< Over all ranks, like the next.
  std::vector<double> outflows;     ///< By each boundary.
  std::vector<double> link_flows;
  std::vector<FaceFlow> face_flows;
  unsigned int linear_steps = 0; ///< In the longest solve.
  int iterations = 0;

  double influx() const { return std::accumulate(pool_inflows.begin(), pool_inflows.end(), 0.); }
};

/// The imbalance that may be left, as a share of the liquid that moves in a unit of time. In a wide box of
/// moist soil far more of it moves than matters, and in a hydrostatic one next to none, so what counts has
/// bounds.
struct Tolerance
{
  double share;
  double least_turnover = 0;
  double largest_turnover = Range::unbounded;
};

/// Newton's method, from the start's guesses. Collective; throws StageFailure.
StepEnd solve_step(const Substrate &substrate, const Liquid &start, const GridStep &step, double pump_state,
                   Tolerance tolerance, Core &core, PhaseTimes &times);
} // namespace imbibe
