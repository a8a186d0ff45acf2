#pragma once

#include <imbibe/stepping/stepper.h>
#include <imbibe/tracking/state.h>

namespace imbibe
{
/// Moves the front by Heun's method, with a new mesh at each stage. Every call is collective.
class Tracker : public Stepper
{
public:
  Tracker(Model model, Numerics numerics, const Stops &stops, State state, MPI_Comm communicator,
          PhaseTimes &times);

  const State &state() const { return state_; }
  const Stage &stage() const { return stage_; }

  const Progress &progress() const override { return state_; }
  Extent extent() const override { return extent_of(state_, stage_.front); }
  double influx() const override { return stage_.flow.influx; }

private:
  /// The end of a step, before its markers are spaced anew.
  struct StepAttempt
  {
    State state;
    Front front;
    double margin; ///< By what factor the step could have been longer.
  };

  Step plan_step(double left) override;
  std::optional<double> attempt(const Step &step) override;
  void give_up(const std::string &cause) const override;

  Numerics numerics_for(const State &state) const;
  Stage solve(Front front, const State &state) const;
  StepAttempt heun_step(double end_time) const;
  void accept(StepAttempt end);

  Numerics numerics_;
  mutable FlowSolver solver_;
  PhaseTimes &times_;
  State state_;
  Stage stage_;
  unsigned int crawling_steps_ = 0;
  bool is_held_by_formula_ = false;
};
} // namespace imbibe
