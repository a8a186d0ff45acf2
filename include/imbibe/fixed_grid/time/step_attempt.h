#pragma once

#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/stepping/landing.h>
#include <imbibe/stepping/progress.h>

namespace imbibe
{
/// All but the field that a run on the grid needs to go on.
struct GridState : Progress
{
  double initial_liquid = 0;
  double evaporated = 0;
  double drained = 0; ///< Into a water table.
  double influx = 0;
  double pump_state = 1;

  bool is_smooth = false; ///< Whether the next step may build on the last.

  double last_jump = 0; ///< When the supply made it.

  double bottom_expected = 0; ///< When the liquid should reach a sheet's bottom, and when it did.
  double bottom_reached = 0;
};

/// One step from a state, solved on a grid that it refines as it needs. It is cut short at a stop, and where
/// a pool runs dry. The grid's contents stay those of the start, but for their guesses. Collective; throws
/// StageFailure.
class StepAttempt
{
public:
  StepAttempt(Grid &grid, const GridProblem &problem, const Stops &stops, const GridState &start,
              PhaseTimes &times, double first_guess, double longest);

  const GridStep &step() const { return step_; }
  const Core &core() const { return core_; }
  const StepEnd &end() const { return end_; }
  const std::vector<double> &saturations() const { return saturations_; }
  const GridMeasures &measures() const { return measures_; } ///< Without the resting liquid.

  std::vector<Draw> draws() const;

private:
  Extent extent_of(const GridMeasures &solved, double time, double absorbed) const;
  void solve(double length, double tolerance);
  void find_puddle(double guess, double tolerance);
  void solve_again(double tolerance);
  void solve_and_land(double tolerance, double closeness);
  Approach to_dry_pool() const;
  void empty_pools();

  Grid &grid_;
  const GridProblem &problem_;
  Stops stops_;
  const GridState &start_;
  PhaseTimes &times_;
  double longest_;
  Extent extent_at_start_;

  GridStep step_{};
  Core core_;
  StepEnd end_;
  std::vector<double> saturations_;
  GridMeasures measures_;
  std::vector<double> empty_at_; ///< When each pool runs dry, if it does; else 0.
};

} // namespace imbibe
