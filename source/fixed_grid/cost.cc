#include <imbibe/fixed_grid/cost.h>
#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/shortcuts/shared_step.h>
#include <imbibe/fixed_grid/shortcuts/windows.h>

#include <utility>

namespace imbibe
{
namespace
{
// These are fitted to the benchmark's patterns.
constexpr double cells_in_drop = 20;
constexpr double cells_in_drop_of_soil = 27;
constexpr double power_of_fineness = 2.3;
constexpr double wet_neighbours = 1; // for each live drop
constexpr double cells_around_drops = 12000;
constexpr double seconds_per_cell = 4e-6; // in a step
constexpr double steps_at_landing_under_law = 4;
constexpr double steps_at_end = 3;
constexpr double dearness_of_law = 1.8;
constexpr double dearness_of_soil = 4;
constexpr double dearness_of_junctions = 5; // where they keep switching
constexpr double bytes_per_cell = 1300;
constexpr double bytes_per_resting_cell = 150; // while a frame is written

/// The rim that is solved of a thin film, and the front beyond it.
constexpr double width_of_rim = 8;

/// Far coarser pores below make a drop spread in the top layer, on cells that stay small.
double wetted_radius(const PatternDrop &drop, const GridProblem &problem)
{
  constexpr double barring_share = 0.6; // of the top layer's suction
  const std::vector<double> suctions = problem.model.medium->layer_suctions();
  const bool is_barred = suctions.size() > 1 && suctions[1] < barring_share * suctions[0];
  return std::max(drop.disc.radius, is_barred ? std::sqrt(drop.volume / (pi * problem.top_thickness())) : 0);
}

double dearness_of(const GridProblem &problem)
{
  if (!problem.materials.is_sharp())
    return dearness_of_soil;
  constexpr double telling_spread = 1.2;
  const PatternDrop &drop = problem.drops.front();
  const bool has_law = !problem.model.front_law->is_constant();
  if (problem.materials.n_layers() > 1 &&
      (has_law || wetted_radius(drop, problem) > telling_spread * drop.disc.radius))
    return dearness_of_junctions;
  return has_law ? dearness_of_law : 1;
}
} // namespace

PatternCost estimated_cost(const GridProblem &problem, double depth, double end_time)
{
  std::vector<std::pair<double, double>> landings; // the time, and the cells of all drops up to it
  const double in_drop = problem.materials.is_sharp() ? cells_in_drop : cells_in_drop_of_soil;
  for (const PatternDrop &drop : problem.drops)
    if (drop.time < end_time)
      landings.emplace_back(
          drop.time, in_drop * square(wetted_radius(drop, problem) / problem.first.length_scale + 0.5) *
                         std::pow(problem.controls.across_plume, power_of_fineness));
  std::sort(landings.begin(), landings.end());
  for (std::size_t i = 1; i < landings.size(); ++i)
    landings[i].second += landings[i - 1].second;
  const auto cells_until = [&](double time) {
    const auto next = std::upper_bound(landings.begin(), landings.end(), std::pair(time, Range::unbounded));
    return next == landings.begin() ? 0 : std::prev(next)->second;
  };

  const double life = 1.5 * time_to_reach(depth, problem);
  const double shared = shared_step(problem);
  const bool rests = problem.takes(Shortcut::resting_liquid);
  const bool has_law = !problem.model.front_law->is_constant();
  const double dearness = dearness_of(problem);
  PatternCost cost;
  for (std::size_t next = 0; next < landings.size();) {
    const std::size_t first = next;
    const double time = landings[next].first;
    while (next < landings.size() && landings[next].first <= time + shared / 2)
      ++next;
    const double landed = landings[next - 1].second;
    const double cells =
        cells_around_drops +
        (rests ? std::min(landed, (1 + wet_neighbours) * (landed - cells_until(time - life))) : landed);
    const double wait = next < landings.size() ? std::min(landings[next].first - time, life) : life;
    cost.unknowns = std::max(cost.unknowns, cells);
    // No landing hides the last drops' ends, so many of them take steps of their own.
    const double at_end = next < landings.size() ? 0 : steps_at_end * std::sqrt(next - first);
    const double steps =
        (has_law ? steps_at_landing_under_law : 1) + wait / life / problem.controls.stride + at_end;
    cost.seconds += cells * steps * seconds_per_cell * dearness;
  }
  cost.bytes = bytes_per_cell * cost.unknowns + (rests ? bytes_per_resting_cell * cells_until(end_time) : 0);
  return cost;
}

double estimated_unknowns(const GridProblem &problem, double depth)
{
  if (problem.domain.is_sheet()) { // Most lie along the drawing area's edge, and around the front.
    const double feature = problem.area().feature_size();
    return 100 * problem.controls.at_edge * feature / std::min(feature, problem.first.length_scale) +
           10 * square(problem.controls.in_bulk);
  }
  if (!problem.drops.empty())
    return estimated_cost(problem, depth, Range::unbounded).unknowns;
  const GridControls &controls = problem.controls;
  if (problem.domain.is_column())
    return 1.5 * controls.across_plume * std::log(8 + 8 * depth / problem.first.skin);
  const Bounds area = problem.area().bounds();
  const double feature = problem.area().feature_size();
  const double length_scale = std::max(problem.first.length_scale, std::min(depth, problem.model.thickness));
  const double length =
      std::min((area.x_max - area.x_min) / length_scale,
               Rim::about(length_scale, problem)->inner_radius() > 0 ? width_of_rim : Range::unbounded) +
      2;
  double fineness = controls.across_plume; // cells along an interface or the front, in one length scale
  double above = 0;
  for (const double interface : problem.model.medium->interfaces())
    fineness = std::max(fineness, 2 * length_scale / (interface - std::exchange(above, interface)));
  if (!problem.domain.is_3d())
    return length * (4 * fineness + square(controls.in_bulk)) +
           10 * square(controls.around_edge) * std::log(controls.at_edge);

  const double across =
      std::min((area.y_max - area.y_min) / length_scale + 2, 8 * feature / length_scale + 2);
  const double plan = length * across;
  const double edge =
      2 * (area.x_max - area.x_min + area.y_max - area.y_min) / std::min(length_scale, feature);
  const double copies = (problem.domain.mirrored[0] ? 2 : 1) * (problem.domain.mirrored[1] ? 2 : 1);
  return (plan * (10 * square(fineness) + 2 * std::pow(controls.in_bulk, 3)) +
          20 * edge * controls.at_edge * square(controls.around_edge)) /
         copies;
}
} // namespace imbibe
