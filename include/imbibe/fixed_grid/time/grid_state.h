#pragma once

#include <imbibe/fixed_grid/mesh/domain.h>
#include <imbibe/stepping/progress.h>

namespace imbibe
{
/// All but the fields that a run on the grid needs to go on.
struct GridState : Progress
{
  double initial_liquid = 0;
  double influx = 0;
  double pump_state = 1;

  bool is_smooth =
      false; ///< Whether the supply goes on as it was, so that the next step may build on the last.

  double last_jump = 0; ///< When it last did not.

  double runoff = 0;
  double emptied = 0; ///< The liquid that has left pores which it had filled.
  /// What has left by each boundary. Unless the sample is bounded, it counts from what would have without the
  /// reservoir.
  std::map<std::string, double> ledgers;

  std::vector<double> probe_rates; ///< Of their saturations, over the last step.

  double bottom_expected = 0; ///< When the liquid should reach a sheet's bottom, and when it did.
  double bottom_reached = 0;

  /// All the liquid that has come and gone.
  double turnover() const;

  /// After a step that has taken the front from one depth to another.
  void watch_bottom(double depth_before, double depth, const Domain &domain);

  Record save() const;

  /// Call it on the state at the start.
  void restore(const Record &saved);
};
} // namespace imbibe
