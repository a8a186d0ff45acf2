#pragma once

#include <imbibe/fixed_grid/adaptivity/adaptive_grid.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/fixed_grid/time/grid_state.h>
#include <imbibe/fixed_grid/time/step_error.h>
#include <imbibe/stepping/landing.h>

namespace imbibe
{
/// One step from a state. It is cut short at a stop, and where a pool runs dry. The grid's fields stay those
/// of the start, but for their guesses. Collective; throws StageFailure.
class StepAttempt
{
public:
  /// Solves it roughly, on the grid as it is.
  StepAttempt(AdaptiveGrid &grid, const GridProblem &problem, const Stops &stops, const GridState &start,
              PhaseTimes &times, double first_guess, double longest);

  /// Refines the grid as the solution needs it, and solves it in full.
  void settle();

  const GridStep &step() const { return step_; }
  const Core &core() const { return core_; }
  const StepEnd &end() const { return end_; }

  /// The factor by which it is too long for its estimated error, on the way to this output time or event.
  double excess(double landing) const;
  /// The same, from the rates at its end.
  double excess_at_faces(const StepEnd &rates, double landing) const;

  /// At the step's end.
  Fields fields() const;
  GridState state(double end_time) const;

private:
  Extent extent_of(const GridMeasures &solved, double time, double absorbed) const;
  Tolerance tolerance_of(double share) const;
  void solve(double length, double tolerance);
  void solve_undisturbed();
  void find_puddle(double guess, double tolerance);
  void solve_again(double tolerance);
  void solve_and_land(double tolerance);
  void solve_roughly();
  Approach to_dry_pool() const;
  void empty_pools();
  const Fluxes &fluxes() const;
  double emptied() const;
  double time_of_weather(double landing) const;
  std::vector<double> probe_rates() const;

  AdaptiveGrid &grid_;
  const GridProblem &problem_;
  const Stops &stops_;
  const GridState &start_;
  PhaseTimes &times_;
  double longest_;
  bool guesses_front_ = false;
  double first_tolerance_ = 0; ///< Until the grid is settled.
  Extent extent_at_start_;
  double deepest_at_start_ = 0;

  GridStep step_;
  Core core_;
  StepEnd end_;
  std::optional<StepEnd> undisturbed_; ///< On the present cells, and for the present length.
  std::optional<Plumes> plumes_;
  GridMeasures measures_;
  mutable std::optional<Fluxes> fluxes_; ///< Once they are wanted.
  std::vector<double> empty_at_;         ///< When each pool runs dry, if it does; else 0.
};
} // namespace imbibe
