#pragma once

#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// The run as it was when its volume was a fifth less; see stopping.h.
struct Milestone
{
  double volume = 0;
  double radius = 0;
  double influx = 0;
  double change = 1; ///< Relative, in the radius or the influx, since the milestone before.
};

/// All that a run needs to go on. The mesh and the flow follow from it.
struct State
{
  double time = 0;
  std::vector<Point> markers;
  double absorbed = 0; ///< The liquid that has left the reservoir.

  double sliver_spacing = 0; ///< See ripples.h.
  double last_step = 0;
  double next_step = 0; ///< What the controller proposes; 0 before the first step.
  unsigned int steps = 0;
  unsigned int rejected_steps = 0;

  /// What the two conservation laws predict, from the start and their sources alone.
  double expected_liquid = 0;
  double expected_content = 0;

  Milestone milestone;
};

Supply supply_in(const State &state, const Model &model);

/// With markers on another front, from which the conservation laws count anew.
State with_front(State state, const Front &shape, const Model &model, const Numerics &numerics);

/// Starts at time 0 from a front.
State initial_state(const Front &front, const Model &model, const Numerics &numerics);

/// Starts from the early-time solution for a dry substrate, when its film has the given depth. Time and the
/// absorbed liquid count from the true zero.
State early_state(double depth, const Model &model, const Numerics &numerics);
} // namespace imbibe
