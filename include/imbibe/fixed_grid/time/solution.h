#pragma once

#include <imbibe/fixed_grid/adaptivity/adaptive_grid.h>
#include <imbibe/fixed_grid/results/mark.h>
#include <imbibe/fixed_grid/results/meridian.h>
#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/fixed_grid/time/grid_state.h>

namespace imbibe
{
/// The solution at one time, as a plain value.
struct GridSolution
{
  /// Of fields on the grid's present cells. Collective; throws StageFailure.
  GridSolution(const GridState &state, Fields of_cells, AdaptiveGrid &grid, const GridProblem &problem,
               Core core, PhaseTimes &times);

  const Substrate &substrate() const { return *plumes.substrate; }
  const Cells &cells() const { return plumes.cells(); }

  /// Per time, through the faces with this ledger.
  double outflow(const std::string &ledger) const;

  /// Its rates, as the processes take them.
  AcceptedStep instant(double time, const GridControls &controls) const
  {
    return {{time, time},    substrate(),     flow.link_flows, rate_step.inlets, flow.inflows,
            rate_step.pools, flow.face_flows, fields,          plumes,           controls};
  }

  /// What the processes show. Collective.
  Process::Shown shown(const GridProblem &problem) const;

  /// The same in all this rank's resting leaves.
  Process::Shown shown_at_rest(const std::vector<Resting::Kept> &leaves, const GridProblem &problem) const;

  /// This rank's, with those that rest.
  std::vector<WetLeaf> wet_leaves(double time, const GridProblem &problem) const;

  Fields fields;
  Resting resting;
  Plumes plumes;
  GridMeasures measures;
  /// The liquid gained. In a bounded sample it counts from time 0, as the ledgers do.
  double stored = 0;
  double room_left = 0; ///< In a bounded sample.

  GridStep rate_step; ///< A step after it, too short to move the front, with the pools of just before.
  StepEnd flow;       ///< In that.
  std::vector<double> states;          ///< Of the cells held, like the next.
  std::vector<double> suction_factors; ///< Over the wetting curve's.

  std::vector<FrontPoint> meridian;
  std::vector<ProbeReading> probes;
  Row columns;         ///< The processes' own.
  Row least_errors;    ///< In some of those.
  double contrast = 1; ///< The medium's largest, within one wet cell.
  double n_cells = 0;
  double most_cells = 0; ///< Of any rank.
  unsigned int linear_steps = 0;

private:
  void count_liquid(const GridProblem &problem);
  void solve_for_rates(const GridState &state, const GridProblem &problem, Core &core, PhaseTimes &times);
};
} // namespace imbibe
