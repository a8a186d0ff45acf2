#include <imbibe/errors.h>
#include <imbibe/fixed_grid/supply.h>

#include <boost/math/constants/constants.hpp>

#include <numeric>

namespace imbibe
{
namespace
{
/// A receding drop keeps this share of its radius to the end. That shortens its life by about 1e-4.
constexpr double least_drop_radius = 0.02;

/// Formulas are sampled this often in a step.
constexpr int samples = 32;

template <typename Function>
double mean_over(double time, double step, bool is_steady, const Function &function)
{
  const int count = is_steady ? 1 : samples;
  double sum = 0;
  for (int i = 0; i < count; ++i)
    sum += function(time + step * (i + 0.5) / count);
  return sum / count;
}

bool recedes(const Reservoir &reservoir)
{
  return !reservoir.is_steady() && std::isfinite(reservoir.capacity());
}

double disc_radius(const Reservoir &reservoir, double time, double absorbed)
{
  return reservoir.radius(time,
                          std::min(absorbed, (1 - std::pow(least_drop_radius, 3)) * reservoir.capacity()));
}

Pool reservoir_pool(double time, double step, double influx, const Ledger &ledger, const GridProblem &problem)
{
  const Reservoir &reservoir = *problem.model.reservoir;
  const Retention &top = problem.curves.front();
  const auto mean = [&](const auto &function) {
    return mean_over(time, step, reservoir.is_steady(), function);
  };
  const auto mean_of = [&](double Wetness::*part) {
    return mean([&](double t) { return top.at(top.state_at(reservoir.pressure(t))).value.*part; });
  };
  Pool pool{problem.area,
            {mean_of(&Wetness::saturation), mean_of(&Wetness::potential),
             mean_of(&Wetness::relative_permeability)}};
  if (problem.is_disc) {
    // A receding drop's influx falls about as the root of what is left.
    const double drain =
        step * std::max(influx, 0.) / std::max(reservoir.capacity() - ledger.absorbed, 1e-300);
    const double halfway = ledger.absorbed + step / 2 * std::max(influx, 0.) * (1 - std::min(drain, 1.) / 8);
    pool.area = union_of({{0, 0, mean([&](double t) { return disc_radius(reservoir, t, halfway); })}});
  }
  if (reservoir.is_pump())
    pool.flow_rate = mean([&](double t) { return reservoir.flow_rate(t); });
  if (!ledger.left.empty()) {
    pool.left = ledger.left.front();
    pool.volume = reservoir.capacity();
    pool.drops = {0};
  }
  return pool;
}

bool is_past(double event, double time)
{
  return event <= (1 + 1e-12) * time;
}

/// Each pool grows from its first drop, by those that overlap any of its own.
std::vector<Pool> pattern_pools(double time, const Ledger &ledger, const GridProblem &problem)
{
  const DropPattern &drops = *problem.pattern;
  std::vector<std::size_t> live;
  for (std::size_t i = drops.size(); i-- > 0;)
    if (is_past(drops[i].time, time) && ledger.left[i] > 0)
      live.push_back(i);

  const Retention &top = problem.curves.front();
  std::vector<Pool> pools;
  while (!live.empty()) {
    Pool pool{nullptr, top.at(top.state_at(0)).value, std::nullopt, 0, 0, {live.back()}};
    live.pop_back();
    std::vector<Disc> discs;
    for (std::size_t member = 0; member < pool.drops.size(); ++member) {
      const PatternDrop &drop = drops[pool.drops[member]];
      discs.push_back(drop.disc);
      pool.left += ledger.left[pool.drops[member]];
      pool.volume += drop.volume;
      const auto touching = std::stable_partition(live.begin(), live.end(), [&](std::size_t other) {
        const Disc &disc = drops[other].disc;
        return std::hypot(disc.x - drop.disc.x, disc.y - drop.disc.y) >
               (1 - 1e-9) * (disc.radius + drop.disc.radius);
      });
      pool.drops.insert(pool.drops.end(), touching, live.end());
      live.erase(touching, live.end());
    }
    pool.area = union_of(discs);
    pools.push_back(pool);
  }
  return pools;
}

/// By what share the reservoir's formulas change within a step, at most.
double change_in_supply(double time, double step, const Ledger &ledger, const GridProblem &problem)
{
  const Reservoir &reservoir = *problem.model.reservoir;
  const auto strength = [&](double t) {
    return reservoir.is_pump() ? reservoir.flow_rate(t) : 1 + reservoir.pressure(t);
  };
  const double usual = !reservoir.is_pump() ? 1 : time > 0 ? ledger.absorbed / time : strength(step);
  const double radius = disc_radius(reservoir, time, ledger.absorbed);
  double change = 0;
  try {
    for (int i = 1; i <= 2 * samples; ++i) {
      const double t =
          time + step * std::fmod(i * boost::math::double_constants::phi, 1); // no period hides from these
      change = std::max(
          {change, 3 * std::abs(disc_radius(reservoir, t, ledger.absorbed) / radius - 1),
           std::abs(strength(t) - strength(time)) / std::max({usual, std::abs(strength(time)), 1e-300})});
    }
  } catch (const StageFailure &) { // a formula leaves its range
    return Range::unbounded;
  }
  return change;
}

double covered_share(const DrawingArea &area, const GridCell &cell, bool three_dimensional)
{
  const auto [x, y, z] = cell.centre;
  const double width = cell.size[0];
  if (!three_dimensional)
    return std::clamp((square(area.radius()) - square(x - width / 2)) / (2 * x * width), 0., 1.);
  if (area.edge_distance(x, y) > width / std::sqrt(2))
    return area.contains(x, y) ? 1 : 0;
  constexpr int points = 6;
  int inside = 0;
  for (int i = 0; i < points; ++i)
    for (int j = 0; j < points; ++j)
      inside += area.contains(x + width * ((i + 0.5) / points - 0.5), y + width * ((j + 0.5) / points - 0.5))
                    ? 1
                    : 0;
  return inside / square(points);
}

/// The flow is singular at the edge, and square cells take it in as if the edge lay sqrt(2)/4 of a cell
/// further in. A cell that is partly open takes more than its share, since the resistance around it is
/// 1/sqrt(2) and its own 1/2. Both numbers are exact for the half-plane lattice, by Wiener-Hopf
/// factorisation; see doc/fixed_grid.md.
double open_share(const DrawingArea &area, const GridCell &cell)
{
  const auto [x, y, z] = cell.centre;
  const double inside = (area.contains(x, y) ? 1 : -1) * area.edge_distance(x, y) / cell.size[0];
  const double wanted = std::clamp(0.5 + inside + std::sqrt(2) / 4, 0., 1.);
  return wanted / (1 + std::sqrt(2) * (1 - wanted));
}
} // namespace

Ledger first_ledger(const GridProblem &problem, const Stops &stops)
{
  Ledger ledger;
  if (problem.pattern)
    for (const PatternDrop &drop : *problem.pattern)
      ledger.left.push_back(drop.volume);
  else if (problem.model.reservoir->capacity() < stops.capacity)
    ledger.left = {problem.model.reservoir->capacity()};
  ledger.gone_at.resize(ledger.left.size());
  return ledger;
}

std::vector<Pool> pools_during(double time, double step, double influx, const Ledger &ledger,
                               const GridProblem &problem)
{
  if (problem.pattern)
    return pattern_pools(time, ledger, problem);
  if ((!ledger.left.empty() && ledger.left.front() == 0) || is_past(problem.model.supply_duration, time))
    return {};
  const Pool pool = reservoir_pool(time, step, influx, ledger, problem);
  return pool.flow_rate == 0. ? std::vector<Pool>() : std::vector{pool};
}

double next_event(double time, const GridProblem &problem)
{
  double next =
      is_past(problem.model.supply_duration, time) ? Range::unbounded : problem.model.supply_duration;
  if (problem.pattern)
    for (const PatternDrop &drop : *problem.pattern)
      next = is_past(drop.time, time) ? next : std::min(next, drop.time);
  return next;
}

double step_for_supply(double time, double step, double influx, const Ledger &ledger,
                       const GridProblem &problem)
{
  const Reservoir &reservoir = *problem.model.reservoir;
  const double largest_change = 2 * problem.controls.stride;
  if (recedes(reservoir)) {
    // The last of it takes little of the time, and so can go in longer steps.
    const double share = 1 - ledger.absorbed / reservoir.capacity();
    const double drain = std::min(0.6, largest_change / std::pow(share, 0.2));
    const bool is_shrinking = share > std::pow(least_drop_radius, 3) && influx > 0;
    return is_shrinking ? std::min(step, drain * share * reservoir.capacity() / influx) : step;
  }
  const double shortest = 1e-4 * (time > 0 ? time : step); // in which a jump is passed
  while (!reservoir.is_steady() && step > shortest &&
         change_in_supply(time, step, ledger, problem) > largest_change)
    step *= 0.7;
  return step;
}

std::vector<Inlet> inlets_of(const std::vector<Pool> &pools, const Cells &cells, const GridProblem &problem)
{
  std::vector<Inlet> inlets;
  for (int pool = 0; pool < static_cast<int>(pools.size()); ++pool) {
    const Bounds bounds = pools[pool].area->bounds();
    for (const int i : cells.surface) {
      const GridCell &cell = cells.held[i];
      const auto [x, y, z] = cell.centre;
      if (std::max({bounds.x_min - x, x - bounds.x_max, bounds.y_min - y, y - bounds.y_max}) > cell.size[0])
        continue;
      const DrawingArea &area = *pools[pool].area;
      const double top = cell.volume / cell.size[2];
      if (problem.model.insertion_depth > 0) {
        if (problem.is_within_wall(cell.centre))
          inlets.push_back({i, pool, top, top / half_resistance(cell, 2)});
      } else if (const double open = open_share(area, cell); open > 1e-9)
        inlets.push_back({i, pool, covered_share(area, cell, problem.three_dimensional) * top,
                          open * top / half_resistance(cell, 2)});
    }
  }
  return inlets;
}
} // namespace imbibe
