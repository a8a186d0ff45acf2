#include <imbibe/fixed_grid/problem.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
double surface_area(const GridProblem &problem)
{
  const Bounds area = problem.area->bounds();
  const double feature = problem.area->feature_size();
  const double length = std::max(area.x_max - area.x_min, area.y_max - area.y_min);
  return problem.is_disc || !problem.drops.empty() ? pi * square(feature) : pi / 2 * feature * length;
}

/// At the speed that a flat front has halfway. It is exact for a linear friction without gravity.
double reach_under_law(const Model &model, double time, double pressure, double most)
{
  const FrontLaw &law = *model.front_law;
  const double mobility = model.stretch * model.medium->permeability({0, 0}) / model.medium->porosity({0, 0});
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
} // namespace

GridControls grid_controls(const GridProblem &problem, double refinement)
{
  const double f = std::exp2(refinement);
  if (problem.needs_no_steps)
    return problem.three_dimensional ? GridControls{12 * f, 6 * f, 24 * f, 3 * f, 1, 0.1, 0}
                                     : GridControls{128 * f, 32 * f, 128 * f, 8 * f, 1.5, 0.1, 0};
  // Liquid that drains or evaporates as it spreads blurs the contact line by a cell.
  const bool is_blurred = problem.model.gravity != 0 || problem.model.evaporation > 0;
  if (!problem.is_sharp()) {
    // Unsaturated flow is smooth, and needs fewer cells. But the more gradual it is, the less exact is the
    // mean of w.
    const double sharpness =
        square(square(problem.model.soil.curves.front().sorptivity(0)) / 2); // from 0.4 to 1
    return problem.three_dimensional
               ? GridControls{8 * f, 4 * f, 16 * f, 2 * f, 1.5, 0.25 / f, 0.18 * sharpness / f}
               : GridControls{
                     16 * f, 8 * f, 32 * f, 4 * f, 2, 0.1 / f, 0.1 * sharpness / f, is_blurred ? 2. : 1.};
  }
  if (problem.three_dimensional)
    return {10 * f, 5 * f, 16 * f, 2 * f, 2.5, 0.15 / f, 0.15 / f};
  return {32 * f, 10 * f, 64 * f, 5 * f, 4, 0.05 / f, 0.08 / f, is_blurred ? 4. : 1.};
}

double GridProblem::top_thickness() const
{
  const std::vector<double> interfaces = model.medium->interfaces();
  return interfaces.empty() ? model.thickness : std::min(interfaces.front(), model.thickness);
}

/// A sealed or a slow layer lets the edge be felt from afar, unless the reservoir holds the pressure above
/// it.
bool GridProblem::has_flat_core(double span) const
{
  if (three_dimensional || model.reservoir->moves_its_edge || model.medium->is_graded())
    return false;
  return 2 * span < top_thickness() ||
         (curves.size() == 1 && model.reservoir->is_unbroken() && !model.reservoir->follows_formula);
}

double GridProblem::wall_width() const
{
  return area->feature_size() *
         (three_dimensional ? std::exp2(-std::ceil(std::log2(controls.at_edge) - 1e-9)) : 0.5);
}

bool GridProblem::is_within_wall(const Place &place) const
{
  if (!three_dimensional)
    return area->contains(place[0], 0);
  const Bounds bounds = area->bounds();
  const double width = wall_width();
  const auto centre = [&](double value, double origin) {
    return origin + width * (std::floor((value - origin) / width) + 0.5);
  };
  return area->contains(centre(place[0], mirrored[0] ? 0 : (bounds.x_min + bounds.x_max) / 2),
                        centre(place[1], mirrored[1] ? 0 : (bounds.y_min + bounds.y_max) / 2));
}

double GridProblem::reach(double time) const
{
  const Supply first = model.reservoir->early_supply();
  const double porosity = model.medium->porosity({0, 0});
  const double flow = first.flow_rate.value_or(0) +
                      model.reservoir->early_supply(first.flow_rate ? time / 2 : 0).flow_rate.value_or(0);
  const double volume = time * flow / (2 * porosity);
  if (first.flow_rate && first.radius > 0 && (flow > 0 || !background))
    return std::min(volume / surface_area(*this), std::cbrt(volume));
  constexpr double least = 1e-30;
  constexpr double least_state = 0.2; // Even a source that is no wetter than the soil keeps it from draining.
  const Retention &top = model.soil.has_curves() ? model.soil.curves.front() : curves.front();
  const Wetness source = top.at(std::max(top.state_at(first.pressure), background ? least_state : 0)).value;
  const double mobility =
      model.medium->permeability({0, 0}) / (porosity * std::max(source.saturation, least));
  const double by_suction = std::min(std::sqrt(2 * source.potential * mobility * time),
                                     flow > 0 ? std::cbrt(volume) : Range::unbounded);
  const double by_gravity = model.gravity * source.relative_permeability * mobility * time;
  if (!model.front_law->is_constant() && by_suction > 0)
    return std::min(by_suction + std::max(0., by_gravity),
                    reach_under_law(model, time, first.pressure, by_suction + std::max(0., by_gravity)));
  return by_gravity >= 0
             ? by_suction + by_gravity
             : std::min(by_suction, source.potential / (source.relative_permeability * -model.gravity));
}

double GridProblem::time_to_reach(double depth) const
{
  double time = 1e-60;
  while (reach(time) < depth && time < 1e60)
    time *= reach(100 * time) < depth ? 100 : 1.1;
  return time;
}

double shared_step(const GridProblem &problem)
{
  constexpr double in_strides = 1.5;
  constexpr double deepest = 0.5; // of the least span, so that no drop is gone within it
  return problem.is_sharp() && problem.model.front_law->is_constant()
             ? std::min(problem.largest_step,
                        problem.time_to_reach(std::min(deepest, in_strides * problem.controls.stride) *
                                              problem.least_span))
             : 0;
}

double depth_at_stop(const GridProblem &problem, const Stops &stops)
{
  double volume =
      std::min({stops.limit.wetted_volume, stops.limit.absorbed, problem.model.reservoir->capacity});
  for (const PatternDrop &drop : problem.drops)
    volume = std::min(volume, drop.volume * square(problem.area->feature_size() / drop.disc.radius));
  return std::min({stops.limit.depth, volume / surface_area(problem), std::cbrt(volume / 2)});
}
} // namespace imbibe
