#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// Of the first result's depth. A pattern's results are those of whole drops, and what their first films get
/// wrong does not last.
constexpr double resolved_share = 0.5;
constexpr double resolved_share_of_drop = 0.8;

/// Under a spreading drop a film needs few cells, and may stay far too thin for any grid; see thin_inlets().
constexpr double thinnest_film = 0.03;

/// On a sheet a pump first fills the pores under its drawing area, so there is no thin rim to resolve. This
/// is a share of the area's feature size.
constexpr double thinnest_pumped_rim = 0.5;

/// What a face loses is resolved no more finely than this share of the length scale, in a column and
/// elsewhere.
constexpr double thinnest_skin_in_column = 0.02;
constexpr double thinnest_skin = 0.25;

/// At the speed that a flat front has halfway. It is exact for a linear friction without gravity.
double depth_under_law(const Model &model, double time, double pressure, double most)
{
  const FrontLaw &law = *model.front_law;
  const double mobility =
      model.stretch * model.medium->permeability(model.source()) / model.medium->porosity(model.source());
  const auto surplus = [&](double depth) {
    const double stagnation = pressure + model.gravity * depth / 2;
    return time *
               law.respond(balanced_meniscus_speed(law, stagnation, 2 * mobility / depth), stagnation).speed /
               model.stretch -
           depth;
  };
  const double least = 1e-12 * most;
  return surplus(most) >= 0 ? most : surplus(least) <= 0 ? 0 : find_root(surplus, least, most);
}

/// Even a source that is no wetter than a moist soil keeps it from draining.
Wetness source_at(double pressure, const GridProblem &problem)
{
  constexpr double least_state = 0.2;
  const Retention &fed = problem.materials.fed_from_start();
  return fed.at(std::max(fed.state_at(pressure), problem.materials.is_moist() ? least_state : 0)).value;
}

/// The wetted volume that the mean flow of a pump or of rain gives.
double pumped(double start, double time, const Model &model)
{
  constexpr int samples = 8;
  double flow = 0;
  for (int i = 0; i < samples; ++i) {
    const Supply supply = model.reservoir->early_supply(start + time * i / samples);
    flow += supply.flow_rate.value_or(supply.rainfall.value_or(0)) / samples;
  }
  return time * flow / model.medium->porosity(model.source());
}

double depth_of(double volume, double area, const GridProblem &problem)
{
  const Domain &domain = problem.domain;
  if (domain.is_sheet())
    return std::min(volume / area,
                    std::sqrt(volume / (pi * domain.sheet->thickness_at(problem.model.source()))));
  return std::min(volume / area, domain.is_covered ? Range::unbounded
                                 : domain.geometry == Geometry::plane
                                     ? std::sqrt(volume / domain.outline.half(1) / 4)
                                     : std::cbrt(volume / 2));
}

double depth_from(double start, double time, const GridProblem &problem)
{
  const Model &model = problem.model;
  const Supply first = model.reservoir->early_supply(start);
  const double volume = first.flow_rate ? pumped(start, time, model) : 0;
  if (first.flow_rate && first.radius > 0 && (volume > 0 || !problem.materials.is_moist()))
    return depth_of(2 * volume, 2 * surface_area(problem), problem);
  constexpr double least = 1e-30;
  const Wetness source = source_at(first.pressure, problem);
  const double mobility = model.medium->permeability(model.source()) /
                          (model.medium->porosity(model.source()) * std::max(source.saturation, least));
  const double by_suction = std::min(std::sqrt(2 * source.potential * mobility * time),
                                     volume > 0 ? std::cbrt(volume) : Range::unbounded);
  const double by_gravity = model.gravity * source.relative_permeability * mobility * time;
  if (const double rain = first.rainfall ? pumped(start, time, model) : 0; rain > 0)
    return std::min(rain / surface_area(problem), by_suction + std::max(0., by_gravity));
  if (!model.front_law->is_constant() && by_suction > 0)
    return depth_under_law(model, time, first.pressure, by_suction + std::max(0., by_gravity));
  return by_gravity >= 0
             ? by_suction + by_gravity
             : std::min(by_suction, source.potential / (source.relative_permeability * -model.gravity));
}

/// No film is resolved more coarsely than the medium's own lengths allow.
double largest_first_length_scale(const GridProblem &problem)
{
  const Domain &domain = problem.domain;
  return std::min(
      {domain.depth, domain.interfaces.empty() ? Range::unbounded : 2 * domain.interfaces.front()});
}

/// Suction makes a front forget what its first steps got wrong, but only until gravity takes over.
FirstPlume plume_of(double length_scale, double area, const GridProblem &problem)
{
  const double film = std::min(length_scale, 1 / std::abs(problem.model.gravity));
  return {length_scale, film, area * square(film) / length_scale};
}

/// About how far a moist face has dried when it can no longer give the potential rate.
double drying_depth(double end_time, const GridProblem &problem)
{
  constexpr int samples = 32;
  double rate = 0;
  for (int i = 0; i < samples; ++i)
    rate = std::max(rate, problem.model.evaporation->rate(end_time * i / samples));
  const Materials &materials = problem.materials;
  return rate > 0 ? materials.curve(0).at(materials.initial_state(0)).value.potential / rate
                  : Range::unbounded;
}
} // namespace

double surface_area(const GridProblem &problem)
{
  if (problem.model.sample.is_covered)
    return problem.model.sample.area;
  if (const Domain &domain = problem.domain;
      domain.is_sheet()) // The liquid spreads through that of its edge.
    return (domain.has_fed_edge() ? 2 : 2 * pi) * problem.area().feature_size() *
           domain.sheet->thickness_at(problem.model.source());
  if (problem.domain.geometry == Geometry::plane)
    return 4 * problem.area().radius() * problem.domain.outline.half(1);
  const Bounds area = problem.area().bounds();
  const double feature = problem.area().feature_size();
  const double length = std::max(area.x_max - area.x_min, area.y_max - area.y_min);
  return problem.is_disc || !problem.drops.empty() ? pi * square(feature) : pi / 2 * feature * length;
}

double onset(const GridProblem &problem)
{
  const Reservoir &reservoir = *problem.model.reservoir;
  const auto gives = [&](double time) {
    const Supply supply = reservoir.early_supply(time);
    const std::optional<double> flow = supply.flow_rate ? supply.flow_rate : supply.rainfall;
    return flow ? *flow > 0 : source_at(supply.pressure, problem).potential > 0;
  };
  if (!problem.drops.empty())
    return reservoir.pools(reservoir.first_state, 0, {0}).empty() ? reservoir.next_event(0) : 0;
  constexpr int most_events = 1'000'000;
  double time = 0;
  for (int count = 0; count < most_events && !gives(time); ++count) {
    const double next = reservoir.next_event(time);
    if (!std::isfinite(next) || gives((time + next) / 2))
      break;
    time = next;
  }
  return time;
}

double depth_after(double time, const GridProblem &problem)
{
  return depth_from(onset(problem), time, problem);
}

double time_to_reach(double depth, const GridProblem &problem)
{
  const double start = onset(problem);
  double time = 1e-60;
  while (depth_from(start, time, problem) < depth && time < 1e60)
    time *= depth_from(start, 100 * time, problem) < depth ? 100 : 1.1;
  return time;
}

double depth_at_stop(const GridProblem &problem, const Stops &stops)
{
  double volume =
      std::min({stops.limit.wetted_volume, stops.limit.absorbed, problem.model.reservoir->capacity});
  for (const PatternDrop &drop : problem.drops)
    volume = std::min(volume, drop.volume * square(problem.area().feature_size() / drop.disc.radius));
  return std::min(stops.limit.depth, depth_of(volume, surface_area(problem), problem));
}

FirstPlume first_plume(double depth, double end_time, const GridProblem &problem)
{
  const double share = problem.drops.empty() ? resolved_share : resolved_share_of_drop;
  const bool spreads = problem.materials.is_sharp() && problem.model.reservoir->edge == Edge::ahead_of_front;
  const double start = onset(problem);
  const Supply supply = problem.model.reservoir->early_supply(start);
  if (supply.flow_rate && problem.domain.is_sheet() && !problem.domain.has_fed_edge())
    depth = std::max(depth, thinnest_pumped_rim * problem.area().feature_size());
  const double length_scale =
      std::min({spreads ? std::max(depth, thinnest_film) : share * depth,
                share * (problem.domain.is_column()
                             ? std::min(problem.domain.depth, 1 / std::abs(problem.model.gravity))
                             : (problem.domain.is_sheet() ? 2 : 1) * problem.area().feature_size()),
                largest_first_length_scale(problem)});
  FirstPlume plume = plume_of(length_scale, surface_area(problem), problem);
  if (!supply.flow_rate && !problem.materials.is_sharp())
    plume.liquid *= source_at(supply.pressure, problem).saturation;
  if (supply.flow_rate) // A puddle is still small then.
    if (const double volume = pumped(start, time_to_reach(plume.film, problem), problem.model); volume > 0)
      plume.liquid = std::min(plume.liquid, volume);
  if (problem.model.can_dry() && problem.materials.is_moist() && !problem.domain.is_sheet())
    plume.skin = std::clamp(
        drying_depth(end_time, problem),
        (problem.domain.is_column() ? thinnest_skin_in_column : thinnest_skin) * length_scale, length_scale);
  return plume;
}

FirstPlume first_plume(const PatternDrop &drop, const GridProblem &problem)
{
  const double area = problem.domain.is_sheet()
                          ? surface_area(problem) * drop.disc.radius / problem.area().feature_size()
                          : pi * square(drop.disc.radius);
  const double depth = problem.share_of_drops * depth_of(drop.volume, area, problem);
  const double length_scale = std::min(resolved_share_of_drop * std::min(depth, drop.disc.radius),
                                       largest_first_length_scale(problem));
  return plume_of(length_scale, area, problem);
}
} // namespace imbibe
