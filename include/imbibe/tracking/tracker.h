#pragma once

#include <imbibe/tracking/stopping.h>

namespace imbibe
{
/// Moves the front by Heun's method, with a new mesh at each stage. Every call is collective.
class Tracker
{
public:
  Tracker(Model model, Numerics numerics, const Stops &stops, State state, MPI_Comm communicator,
          PhaseTimes &times);

  const State &state() const { return state_; }
  const Stage &stage() const { return stage_; }

  /// Takes one step that passes neither the given time nor a stop, and lands on them in the end. A step that
  /// fails is retried smaller. If none succeeds, or the front stops being a result, this throws RunFailure
  /// and the state stays as it was.
  void advance(double until);

private:
  /// The end of a step, before its markers are spaced anew.
  struct StepAttempt
  {
    State state;
    Front front;
    double margin; ///< By what factor the step could have been longer.
  };

  Numerics numerics_for(const State &state) const;
  Stage solve(Front front, const State &state) const;
  StepAttempt heun_step(double end_time) const;
  void accept(StepAttempt attempt);

  Model model_;
  Numerics numerics_;
  Stops stops_;
  mutable FlowSolver solver_;
  PhaseTimes &times_;
  State state_;
  Stage stage_;
  unsigned int crawling_steps_ = 0;
};
} // namespace imbibe
