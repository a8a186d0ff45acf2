#include <imbibe/errors.h>
#include <imbibe/fixed_grid/richards/background.h>
#include <imbibe/fixed_grid/richards/link_flow.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// Slices are this share of the shortest length at each end of a layer, and grow from there. The errors of
/// both this and backward Euler are a few hundredths of a drainage that is itself a small part of a result.
constexpr double first_slice = 2e-3;
constexpr double slice_growth = 1.06;
constexpr double time_growth = 1.04;
constexpr double endless_depth = 1e5;

/// Thomas's algorithm. The load becomes the solution.
void solve_tridiagonal(const std::vector<double> &below, std::vector<double> diagonal,
                       const std::vector<double> &above, std::vector<double> &load)
{
  for (std::size_t i = 1; i < load.size(); ++i) {
    const double factor = below[i] / diagonal[i - 1];
    diagonal[i] -= factor * above[i - 1];
    load[i] -= factor * load[i - 1];
  }
  for (std::size_t i = load.size(); i-- > 0;)
    load[i] = (load[i] - (i + 1 < load.size() ? above[i] * load[i + 1] : 0)) / diagonal[i];
}
} // namespace

/// Downwards through each face, and their derivatives by the states above and below it.
struct Background::Flows
{
  std::vector<double> values;
  std::vector<double> by_upper;
  std::vector<double> by_lower;
};

Background::Background(const Model &model, std::vector<Retention> curves, double shortest)
    : model_(model), curves_(std::move(curves)), first_step_(square(first_slice * shortest))
{
  const double first_pressure = -model.soil.initial_head / model.soil.capillary_length;
  for (const Retention &curve : curves_)
    capacities_.push_back(1 / (1 - curve.at(curve.state_at(first_pressure)).value.saturation));
  lay_out(*model.medium, shortest);

  std::vector<double> states;
  const bool has_table = std::isfinite(model.soil.water_table);
  for (std::size_t i = 0; i < slices_.size(); ++i)
    states.push_back(curves_[slices_[i].layer].state_at(
        first_pressure + (has_table ? model.gravity * (faces_[i] + faces_[i + 1]) / 2 : 0)));
  resting_flows_.resize(faces_.size());
  if (has_table)
    resting_flows_ = flows_at(states).values;
  resting_flows_.front() = 0;
  levels_.push_back(level_of(0, states, std::vector<double>(faces_.size())));
}

void Background::lay_out(const Medium &medium, double shortest)
{
  std::vector<double> bottoms = medium.interfaces();
  bottoms.push_back(std::isfinite(model_.thickness) ? model_.thickness
                                                    : endless_depth + (bottoms.empty() ? 0 : bottoms.back()));
  for (const double bottom : bottoms) {
    const double top = faces_.back();
    const bool is_endless = bottom == bottoms.back() && !std::isfinite(model_.thickness);
    while (faces_.back() < bottom) {
      const double depth = faces_.back();
      const double size = first_slice * shortest +
                          (slice_growth - 1) * std::min(depth - top, is_endless ? depth : bottom - depth);
      faces_.push_back(bottom - depth < 1.5 * size ? bottom : depth + size);
      const Point middle{model_.first_radius(), -(depth + faces_.back()) / 2};
      const auto layer = static_cast<int>(medium.layer_at(middle));
      try {
        slices_.push_back({layer, medium.porosity(middle) * capacities_[layer], medium.permeability(middle)});
      } catch (const StageFailure &) { // A formula need only hold as deep as the liquid gets.
        slices_.push_back(slices_.empty() ? Slice{layer, capacities_[layer], 1} : slices_.back());
      }
    }
  }
}

Background::Flows Background::flows_at(const std::vector<double> &states) const
{
  const std::size_t count = slices_.size();
  Flows flows{std::vector<double>(count + 1), std::vector<double>(count + 1), std::vector<double>(count + 1)};
  std::vector<Retention::Tangent> at(count);
  for (std::size_t i = 0; i < count; ++i)
    at[i] = curves_[slices_[i].layer].at(states[i]);
  const auto half = [&](std::size_t i) {
    return HalfLink{2 * slices_[i].permeability / (faces_[i + 1] - faces_[i]),
                    slices_[i].permeability * std::abs(model_.gravity), curves_[slices_[i].layer],
                    at[i].value};
  };
  const auto by_state = [&](double by_potential, double by_permeability, std::size_t i) {
    return by_potential * at[i].slope.potential + by_permeability * at[i].slope.relative_permeability;
  };
  const bool sinks = model_.gravity >= 0;
  for (std::size_t face = 1; face < count; ++face) {
    const std::size_t from = sinks ? face - 1 : face;
    const std::size_t to = sinks ? face : face - 1;
    const double conductance = 1 / (1 / half(from).conductance + 1 / half(to).conductance);
    const double fall = std::abs(model_.gravity) * conductance * (faces_[face + 1] - faces_[face - 1]) / 2;
    const LinkFlow flow = slices_[from].layer == slices_[to].layer
                              ? flow_within(conductance, fall, at[from].value, at[to].value)
                              : flow_across_unsaturated(half(from), half(to));
    const double sign = sinks ? 1 : -1;
    flows.values[face] = sign * flow.value;
    (sinks ? flows.by_upper : flows.by_lower)[face] =
        sign * by_state(flow.by_potential_from, flow.by_permeability_from, from);
    (sinks ? flows.by_lower : flows.by_upper)[face] =
        sign * by_state(flow.by_potential_to, flow.by_permeability_to, to);
  }
  flows.values.front() = -model_.evaporation * at.front().value.relative_permeability;
  flows.by_lower.front() = by_state(0, -model_.evaporation, 0);
  if (!model_.is_sheet()) { // Far below, the gradient is gravity's alone.
    const HalfLink last = half(count - 1);
    const double conductance = model_.ends_at_water_table ? last.conductance : 0;
    const LinkFlow flow = flow_within(conductance, sinks ? last.fall : -last.fall, last.cell,
                                      last.curve.at(last.curve.state_at(0)).value);
    flows.values.back() = flow.value;
    flows.by_upper.back() = by_state(flow.by_potential_from, flow.by_permeability_from, count - 1);
  }
  for (std::size_t face = 0; face <= count; ++face)
    flows.values[face] -= resting_flows_[face];
  return flows;
}

Background::Level Background::level_of(double time, std::vector<double> states,
                                       std::vector<double> passed) const
{
  Level level{time, std::move(states), {}, {0}, std::move(passed)};
  for (std::size_t i = 0; i < slices_.size(); ++i) {
    level.saturations.push_back(curves_[slices_[i].layer].at(level.states[i]).value.saturation);
    level.filled.push_back(level.filled.back() + level.saturations.back() * (faces_[i + 1] - faces_[i]));
  }
  return level;
}

/// Backward Euler, by Newton's method.
std::optional<Background::Level> Background::step_from(const Level &start, double end_time) const
{
  constexpr int most_iterations = 40;
  constexpr double largest_change = 0.2;
  constexpr double tolerance = 1e-9; // in the saturation
  const double step = end_time - start.time;
  std::vector<double> states = start.states;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    Flows flows = flows_at(states);
    std::vector<double> below(states.size());
    std::vector<double> diagonal(states.size());
    std::vector<double> above(states.size());
    std::vector<double> change(states.size());
    bool has_converged = true;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const auto [value, slope] = curves_[slices_[i].layer].at(states[i]);
      const double capacity = slices_[i].pores * (faces_[i + 1] - faces_[i]) / step;
      change[i] =
          flows.values[i] - flows.values[i + 1] - capacity * (value.saturation - start.saturations[i]);
      below[i] = -flows.by_upper[i];
      above[i] = flows.by_lower[i + 1];
      diagonal[i] = capacity * slope.saturation + flows.by_upper[i + 1] - flows.by_lower[i];
      has_converged = has_converged &&
                      std::abs(change[i]) <= tolerance * capacity + 1e-12 * diagonal[i] * (1 + states[i]);
    }
    if (has_converged &&
        (iteration > 0 || std::all_of(change.begin(), change.end(), [](double x) { return x == 0; }))) {
      for (std::size_t face = 0; face < faces_.size(); ++face)
        flows.values[face] = start.passed[face] + step * flows.values[face];
      return level_of(end_time, states, flows.values);
    }
    solve_tridiagonal(below, diagonal, above, change);
    for (std::size_t i = 0; i < states.size(); ++i) {
      const double saturated = curves_[slices_[i].layer].saturated_state();
      states[i] = stopped_at_kinks(states[i],
                                   states[i] + (states[i] < saturated
                                                    ? std::clamp(change[i], -largest_change, largest_change)
                                                    : change[i]),
                                   saturated);
    }
  }
  return std::nullopt;
}

/// Linearly between two levels, whose times do not depend on what is asked.
template <typename Read>
double Background::at_time(double time, const Read &read) const
{
  while (levels_.back().time <= time) {
    const double now = levels_.back().time;
    double step = std::max(first_step_, (time_growth - 1) * now);
    std::optional<Level> next;
    while (!(next = step_from(levels_.back(), now + step)))
      if ((step /= 4) < 1e-9 * std::max(now, first_step_))
        throw StageFailure("the drainage of the initial water cannot be followed");
    levels_.push_back(std::move(*next));
  }
  const auto later = std::partition_point(levels_.begin(), levels_.end(),
                                          [&](const Level &level) { return level.time <= time; });
  const double before = read(later[-1]);
  return before + (read(*later) - before) * (time - later[-1].time) / (later->time - later[-1].time);
}

double Background::state(double top, double bottom, int layer, double time) const
{
  const double saturation = at_time(time, [&](const Level &level) {
    return (interpolate_linearly(faces_, level.filled, bottom) -
            interpolate_linearly(faces_, level.filled, top)) /
           (bottom - top);
  });
  if (saturation < 1 - 1e-9)
    return curves_[layer].state_holding(saturation);
  return at_time(time,
                 [&](const Level &level) { return level.states[interval_of(faces_, (top + bottom) / 2)]; });
}

double Background::passed(double depth, double time) const
{
  return at_time(time, [&](const Level &level) { return interpolate_linearly(faces_, level.passed, depth); });
}
} // namespace imbibe
