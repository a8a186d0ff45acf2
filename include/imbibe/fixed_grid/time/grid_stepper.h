#pragma once

#include <imbibe/fixed_grid/results/meridian.h>
#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/fixed_grid/time/step_attempt.h>
#include <imbibe/stepping/stepper.h>

namespace imbibe
{
/// The solution at one time.
struct GridSolution
{
  Field field;
  double reach = 0; ///< Of its box.
  GridMeasures measures;
  StepEnd flow;     ///< Of the instant after it.
  GridStep instant; ///< With the pools of that instant.
  std::vector<FrontPoint> meridian;
  std::vector<ProbeReading> probes;
  double contrast = 1; ///< The medium's largest, within one wet cell.
  double n_cells = 0;
  double most_cells = 0; ///< Of any rank.
  unsigned int linear_steps = 0;
};

/// Steps Richards's equation through time, on a grid that follows the liquid. Every call is collective.
class GridStepper : public Stepper
{
public:
  /// It starts dry, unless one of the next two is called.
  GridStepper(const GridProblem &problem, const Stops &stops, MPI_Comm communicator, PhaseTimes &times);

  /// From an axisymmetric front with this much liquid behind it, of which the reservoir gave a part.
  void start_behind(const std::vector<Point> &front, const ReservoirState &reservoir, double liquid);

  /// Only the root's holds the field. A problem that needs no steps saves none.
  Record save() const;
  void restore(const Record &saved);

  const GridState &state() const { return state_; }

  /// Nothing while all is dry.
  const std::optional<GridSolution> &solution() const { return solution_; }

  const Progress &progress() const override { return state_; }
  Extent extent() const override;
  double influx() const override { return state_.influx; }

private:
  double next_event() const override;
  Step plan_step(double left) override;
  std::optional<double> attempt(const Step &step) override;
  void give_up(const std::string &cause) const override;

  void solve_from_dry(double until);
  void accept(const StepAttempt &attempt, GridState state, double end_time);
  GridSolution solution_at(const GridState &state, const Field &field, Core core = {}) const;

  const GridProblem &problem_;
  double first_step_;
  double shared_step_;
  MPI_Comm communicator_;
  PhaseTimes &times_;
  GridState state_;
  std::unique_ptr<Grid> grid_;
  std::optional<GridSolution> solution_;
};
} // namespace imbibe
