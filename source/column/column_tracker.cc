#include <imbibe/column/column_tracker.h>
#include <imbibe/errors.h>
#include <imbibe/numerics.h>
#include <imbibe/stepping/landing.h>

namespace imbibe
{
namespace
{
/// At Refinement 0: a step's error over the depth, and its length over the time, which keeps the rows close
/// enough to draw.
constexpr double tolerance = 1e-7;
constexpr double longest_share = 0.1;
/// Of the time to the first output or event.
constexpr double first_share = 1e-4;
/// The first step's error does not fall with its length, but is soon outgrown.
constexpr double first_tolerance = 0.02;
/// Rounding may take the pressure below the suction by this share.
constexpr double overshoot = 1e-4;

/// The names are part of the checkpoint format, and the grid reads them too.
template <typename AnyState, typename Visit>
void for_each_column_number(AnyState &state, const Visit &visit)
{
  visit("front depth", state.wet.depth);
  visit("top", state.top);
  visit("pores", state.wet.pores);
  visit("resistance", state.wet.resistance);
  visit("drained", state.drained);
  visit("dry at", state.dry_at);
  visit("bottom reached", state.bottom_reached);
}
} // namespace

Record ColumnState::save() const
{
  Record saved = Progress::save();
  for_each_column_number(*this, saved.writer());
  return saved;
}

void ColumnState::restore(const Record &saved)
{
  Progress::restore(saved);
  for_each_column_number(*this, saved.reader());
}

ColumnTracker::ColumnTracker(const Model &model, const Stops &stops, double refinement, double largest_step,
                             const std::optional<Record> &saved)
    : Stepper(model, stops), fineness_(std::exp2(refinement)), largest_step_(largest_step)
{
  state_.own = model.reservoir->first_state.own;
  if (saved)
    state_.restore(*saved);
}

Extent ColumnTracker::extent_of(const ColumnState &state) const
{
  return {state.top + state.wet.depth, model_.sample.area * state.wet.depth, state.absorbed};
}

double ColumnTracker::next_plane(const ColumnState &state) const
{
  const std::vector<double> depths = model_.medium->interfaces();
  const auto next = std::upper_bound(depths.begin(), depths.end(), state.wet.depth);
  return next == depths.end() ? model_.thickness : *next;
}

bool ColumnTracker::is_full() const
{
  return state_.bottom_reached > 0 && model_.sample.bottom != Bottom::seepage &&
         model_.reservoir->early_supply().flow_rate;
}

bool ColumnTracker::is_slug(double time) const
{
  return model_.soil.hysteresis.exists() && model_.medium->is_uniform() && !model_.evaporation &&
         state_.bottom_reached == 0 && state_.wet.depth > 0 &&
         (is_reached(model_.reservoir->duration, time) || time > state_.dry_at);
}

/// Its speed is constant. The grid takes it over the last of the way to the bottom.
void ColumnTracker::move_slug(const Step &step)
{
  constexpr double last_share = 1e-6;
  const double speed = flow_at(state_, step.end_time).flux;
  const double depth = extent().depth;
  if (speed > 0 && depth > (1 - 2 * last_share) * model_.thickness)
    throw FrontBreakdown("the falling liquid has reached the bottom");
  const double way = std::min((1 - last_share) * model_.thickness, stops_.limit.depth) - depth;
  state_.move_on(*model_.reservoir,
                 speed * step.length > way && speed > 0 ? state_.time + way / speed : step.end_time, {});
  state_.top += speed * state_.last_step;
  state_.next_step = Range::unbounded;
  state_.steps += 1;
}

ColumnFlow ColumnTracker::flow_at(const ColumnState &state, double time) const
{
  if (is_slug(time)) { // If it hangs, its front is taken to be just about to move.
    const double pressure =
        std::max(-model_.soil.hysteresis.ratios.front(), -1 - model_.gravity * state.wet.depth);
    return {pressure > -model_.soil.hysteresis.ratios.front()
                ? 0
                : flow_to_front(model_, {0, pressure}, state.wet, model_.thickness).flux,
            pressure};
  }
  const Supply supply = model_.reservoir->supply_ahead({time, state.absorbed, state.own}, 0, 0);
  return state_.bottom_reached > 0 && state_.bottom_reached < time
             ? flow_to_bottom(model_, supply, state.wet)
             : flow_to_front(model_, supply, state.wet, next_plane(state_));
}

/// The distance is the front's, or once that is at the bottom the depth of the liquid that passes.
ColumnState ColumnTracker::moved(const ColumnState &start, double distance, double step) const
{
  ColumnState end = start;
  if (start.bottom_reached > 0)
    end.drained += model_.sample.area * distance;
  else
    end.wet = start.wet.extended(distance, next_plane(state_), *model_.medium);
  const double volume =
      model_.sample.area * (start.bottom_reached > 0 ? distance : end.wet.pores - start.wet.pores);
  end.move_on(*model_.reservoir, start.time + step, {{volume}});
  return end;
}

/// Returns the distance.
double ColumnTracker::midpoint_step(const ColumnState &start, double step) const
{
  const auto surplus = [&](double distance) {
    const ColumnState middle = moved(start, distance / 2, step / 2);
    const double porosity =
        start.bottom_reached > 0
            ? 1
            : model_.medium->porosity({0, -std::min(middle.wet.depth, next_plane(state_))});
    return porosity * distance - step * flow_at(middle, middle.time).flux;
  };
  constexpr double factor = 8;
  constexpr int most_factors = 100;
  const double least = 1e-15 * std::max(start.wet.depth, 1e-15 * std::sqrt(step));
  double low = start.wet.depth > 0 ? start.wet.depth * step / start.time : std::sqrt(step);
  while (surplus(low) > 0)
    if ((low /= factor) < least)
      return 0;
  for (int count = 0; count < most_factors; ++count, low *= factor)
    if (surplus(factor * low) > 0)
      return find_root(surplus, low, factor * low);
  throw StageFailure("the front runs away");
}

void ColumnTracker::check_saturated(const ColumnState &state, double time) const
{
  if (state_.bottom_reached > 0 && model_.sample.bottom == Bottom::open)
    throw FrontBreakdown("the liquid has reached the open bottom");
  if (state.wet.depth == 0)
    return;
  const Medium &medium = *model_.medium;
  const std::vector<double> suctions = medium.layer_suctions();
  for (const auto &[depth, pressure] :
       column_pressures(model_, flow_at(state, time), state.wet.depth, medium.is_graded() ? 16 : 1))
    for (const double side : {depth, std::min((1 + 1e-12) * depth, state.wet.depth)})
      if (const std::size_t layer = medium.layer_at({0, -side});
          pressure < -(1 + overshoot) * model_.soil.hysteresis.ratios[layer] * suctions[layer])
        throw FrontBreakdown("the pressure behind the front would fall below the capillary one, so the pores "
                             "there do not stay full");
}

Stepper::Step ColumnTracker::plan_step(double left)
{
  if (const double next = (1 + 4 * time_rounding) * state_.time; !is_slug(next)) {
    if (model_.reservoir->pools({next, state_.absorbed, state_.own}, 0, {0}).empty())
      throw FrontBreakdown(FrontBreakdown::supply_has_ended);
    check_saturated(state_, next);
  }
  const double change = longest_share / fineness_;
  const double wanted =
      std::min(largest_step_, state_.wet.depth > 0
                                  ? std::min(state_.next_step, change * state_.time)
                                  : std::max(first_share * left / square(fineness_), 2 * state_.last_step));
  const double length = step_towards(left, wanted);
  const StepAccuracy accuracy{change, Range::unbounded, 1e-4, [](double) { return Range::unbounded; }};
  return {wanted,
          std::min(length, model_.reservoir->longest_step(state_, length, state_.wet.depth > 0 ? influx() : 0,
                                                          accuracy)),
          std::max(1e-14 * state_.time, 1e-30 * length)};
}

std::optional<double> ColumnTracker::attempt(const Step &step)
{
  if (is_slug((state_.time + step.end_time) / 2)) {
    move_slug(step);
    return std::nullopt;
  }
  Stops stops = stops_;
  stops.capacity = model_.reservoir->capacity;
  const double plane = state_.bottom_reached > 0 ? Range::unbounded : next_plane(state_);
  stops.limit.depth = std::min(stops.limit.depth, plane);

  ColumnState end;
  double error = 0;
  const auto take = [&](double length) {
    const double first = midpoint_step(state_, length / 2);
    const double halves = first + midpoint_step(moved(state_, first, length / 2), length / 2);
    error = (halves - midpoint_step(state_, length)) / 3;
    end = moved(state_, std::max(0., halves + error), length);
    return approach_to(stops, extent(), extent_of(end));
  };

  land(step.length, step.length, take(step.length), take);

  const double allowed = (state_.wet.depth > 0 ? tolerance / std::pow(fineness_, 3) : first_tolerance) *
                         (end.wet.depth + end.drained / model_.sample.area);
  const double excess = error == 0 ? 0 : std::cbrt(std::abs(error) / allowed);
  if (excess > 1.2)
    return end.last_step / std::max(2., excess);

  end.time = end.time == state_.time + step.length ? step.end_time : end.time;
  if (end.wet.depth > (1 - 2 * landing_tolerance) * plane) {
    end.wet.depth = plane;
    end.bottom_reached = plane == model_.thickness ? end.time : 0;
  }
  check_saturated(end, just_before(end.time));
  end.next_step = std::min(0.9 * end.last_step / excess, 3 * std::max(step.wanted, end.last_step));
  end.dry_at =
      end.absorbed > (1 - 2 * landing_tolerance) * model_.reservoir->capacity ? end.time : end.dry_at;
  end.steps += 1;
  end.rejected_steps += step.rejected;
  state_ = std::move(end);
  state_.pass_milestone({state_.absorbed, 1, influx()}, state_.wet.depth, *model_.medium);
  return std::nullopt;
}
} // namespace imbibe
