#pragma once

#include <imbibe/model/stops.h>
#include <imbibe/stepping/progress.h>
#include <imbibe/tracking/stage.h>

namespace imbibe
{
/// All that a run needs to go on. The mesh and the flow follow from it.
struct State : Progress
{
  std::vector<Point> markers;
  double sliver_spacing = 0; ///< See ripples.h.

  /// What the two conservation laws predict, from the start and their sources alone.
  double expected_liquid = 0;
  double expected_content = 0;
};

/// For a checkpoint, and back into the state at the start.
Record record_of(const State &state);
State restored(State start, const Record &saved);

Extent extent_of(const State &state, const Front &front);

/// At a jump, the one before it.
Supply supply_in(const State &state, const Model &model);

/// With markers on another front, from which the conservation laws count anew.
State with_front(State state, const Front &shape, const Model &model, const Numerics &numerics);

/// Starts at time 0 from a front.
State initial_state(const Front &front, const Model &model, const Numerics &numerics);

/// Starts from the early-time solution for a dry substrate, when its film has the given depth. Time and the
/// absorbed liquid count from the true zero.
State early_state(double depth, const Model &model, const Numerics &numerics);
} // namespace imbibe
