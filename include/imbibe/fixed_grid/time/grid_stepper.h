#pragma once

#include <imbibe/fixed_grid/time/solution.h>
#include <imbibe/fixed_grid/time/step_attempt.h>
#include <imbibe/stepping/stepper.h>

namespace imbibe
{
/// Steps Richards's equation through time, on a grid that follows the liquid. Every call is collective.
class GridStepper : public Stepper
{
public:
  /// It starts dry, unless one of the next two is called.
  GridStepper(const GridProblem &problem, const Stops &stops, MPI_Comm communicator, PhaseTimes &times);

  /// From an axisymmetric front with this much liquid behind it, of which the reservoir gave a part.
  void start_behind(const std::vector<Point> &front, const ReservoirState &reservoir, double liquid);

  /// Only the root's holds the fields. A problem that takes a single step saves none.
  Record save() const;
  void restore(const Record &saved);

  const GridState &state() const { return state_; }

  /// Nothing before the first step.
  const std::optional<GridSolution> &solution() const { return solution_; }

  const Progress &progress() const override { return state_; }
  Extent extent() const override;
  double influx() const override { return state_.influx; }

private:
  double next_event() const override;
  Step plan_step(double left) override;
  std::optional<double> attempt(const Step &step) override;
  void give_up(const std::string &cause) const override;

  bool is_full() const override;

  double time_to_dry_pool() const;
  double time_to_fill() const;
  double longest_step(double length) const;
  void start_between(double top, double depth);
  bool has_new_pool(const std::vector<GridPool> &pools) const;
  void solve_from_dry(double until);
  GridSolution solution_after(const StepAttempt &attempt, const GridState &state);
  void accept(GridState state, GridSolution solution);

  const GridProblem &problem_;
  double first_guess_; ///< Of the step with which a pool begins.
  double shared_step_;
  MPI_Comm communicator_;
  PhaseTimes &times_;
  GridState state_;
  std::unique_ptr<AdaptiveGrid> grid_;
  std::optional<GridSolution> solution_;
};
} // namespace imbibe
