#pragma once

#include <imbibe/model/medium.h>
#include <imbibe/model/reservoir.h>
#include <imbibe/text/record.h>

namespace imbibe
{
/// The run as it was when it had taken in a fifth less liquid.
struct Milestone
{
  double volume = 0; ///< Of that liquid, with what was behind an initial front.
  double radius = 0;
  double influx = 0;
  double change = 1; ///< Relative, in the radius or the influx, since the milestone before.
};

/// The part of a run's state that is the same for every method.
struct Progress : ReservoirState
{
  double last_step = 0;
  double next_step = 0; ///< What the controller proposes; 0 before the first step.
  unsigned int steps = 0;
  unsigned int rejected_steps = 0;
  Milestone milestone;

  void move_on(const Reservoir &reservoir, double end_time, const std::vector<Draw> &draws);

  /// Each time that the volume has grown by a quarter, notes how far the radius and the influx have changed.
  /// A rate would be too noisy to tell. Nothing counts while a layer still lies ahead.
  void pass_milestone(Milestone now, double depth, const Medium &medium);

  Record save() const;

  /// Call it on the state at the start. What an earlier version did not save stays as it is there.
  void restore(const Record &saved);
};
} // namespace imbibe
