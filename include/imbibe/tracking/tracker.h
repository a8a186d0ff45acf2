#pragma once

#include <imbibe/tracking/stage.h>

#include <algorithm>
#include <optional>

namespace imbibe
{
/// All that a run needs to go on. The mesh and the flow follow from it.
struct State
{
  double time = 0;
  std::vector<Point> markers;
  double absorbed = 0; ///< The time integral of the influx.

  double sliver_spacing = 0; ///< See ripples.h.
  double last_step = 0;
  double next_step = 0; ///< What the controller proposes; 0 before the first step.
  unsigned int steps = 0;
  unsigned int rejected_steps = 0;

  /// What the two conservation laws predict, from the start and their sources alone.
  double expected_volume = 0;
  double expected_content = 0;
};

/// How far a state is from what the conservation laws predict, relative to its size.
struct Defects
{
  double volume = 0;
  double balance = 0;

  double largest() const { return std::max(std::abs(volume), std::abs(balance)); }
};

Defects conservation_defects(const State &state, const Stage &stage, const Model &model);

State initial_state(const Front &front, const Model &model, const Numerics &numerics);

/// Moves the front by Heun's method, with a new mesh at each stage. Every call is collective.
class Tracker
{
public:
  Tracker(Model model, const Numerics &numerics, State state, MPI_Comm communicator, PhaseTimes &times);

  const State &state() const { return state_; }
  const Stage &stage() const { return stage_; }

  /// Takes one step that does not pass the given time, and lands on it exactly in the end. A step that fails
  /// is retried smaller. If none succeeds this throws RunFailure, and the state stays as it was.
  void advance(double until);

private:
  struct Step
  {
    State state;
    Stage stage;
  };

  Numerics numerics_for(const State &state) const;
  Stage solve(Front front, const State &state) const;

  /// Throws RunFailure if a step has led to a front that is no result.
  void check_trustworthy(const Step &step) const;

  /// Returns nothing if the step is too inaccurate. `margin` says by what factor it could have been longer.
  std::optional<Step> attempt(double end_time, const std::vector<Point> &velocities, double &margin) const;

  Model model_;
  Numerics numerics_;
  MPI_Comm communicator_;
  PhaseTimes &times_;
  State state_;
  Stage stage_;
};
} // namespace imbibe
