#pragma once

#include <imbibe/column/column_flow.h>
#include <imbibe/same_time.h>
#include <imbibe/stepping/stepper.h>

namespace imbibe
{
struct ColumnState : Progress
{
  WetLength wet;
  double top =
      0; ///< Of a slug that falls as a whole. The rest of `wet` is then as if it began at the surface.
  double drained = 0;
  double bottom_reached = 0;                          ///< When; like the next.
  double dry_at = std::numeric_limits<double>::max(); ///< The reservoir.

  /// The fixed grid can go on from it.
  Record save() const;
  void restore(const Record &saved);
};

/// Follows a flat sharp front from a dry start, by the implicit midpoint rule. That is exact both for a depth
/// that grows as the root of the time and for a steady speed, so the start needs no care. Two half steps tell
/// the error. With hysteresis it also follows the slug that is left in a uniform medium once the supply has
/// ended. It throws FrontBreakdown where the column would not stay saturated.
class ColumnTracker : public Stepper
{
public:
  ColumnTracker(const Model &model, const Stops &stops, double refinement, double largest_step,
                const std::optional<Record> &saved);

  const ColumnState &state() const { return state_; }
  /// Before any jump at this time.
  ColumnFlow flow() const { return flow_at(state_, just_before(state_.time)); }

  const Progress &progress() const override { return state_; }
  Extent extent() const override { return extent_of(state_); }
  double influx() const override
  {
    return state_.time > 0 && !is_slug(just_before(state_.time)) ? model_.sample.area * flow().flux : 0;
  }

private:
  Step plan_step(double left) override;
  std::optional<double> attempt(const Step &step) override;
  bool is_full() const override;

  Extent extent_of(const ColumnState &state) const;
  double next_plane(const ColumnState &state) const;
  ColumnFlow flow_at(const ColumnState &state, double time) const;
  ColumnState moved(const ColumnState &start, double distance, double step) const;
  double midpoint_step(const ColumnState &start, double step) const;
  bool is_slug(double time) const;
  void move_slug(const Step &step);
  void check_saturated(const ColumnState &state, double time) const;

  double fineness_;
  double largest_step_;
  ColumnState state_;
};
} // namespace imbibe
