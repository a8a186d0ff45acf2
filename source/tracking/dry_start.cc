#include <imbibe/model/flat_front.h>
#include <imbibe/tracking/dry_start.h>

namespace imbibe
{
namespace
{
/// The film's depth over the shortest length in the case. Its error in the front goes as its square.
constexpr double film_share = 0.02;
constexpr double thinnest_film = 1e-8;

/// Of the way to a stop or to the first interface.
constexpr double share_of_way = 0.1;

/// The film's time over that of the first output. The film is flat, so where the medium would make it uneven,
/// it must be forgotten sooner.
constexpr double earliness = 0.05;
constexpr double earliness_if_uneven = 1e-3;

/// The relative error that the film's shape, and the reservoir's change while it forms, may each cause.
constexpr double tolerated_error = 1e-3;

constexpr double misfit_under_inertia = 0.2;

bool varies_across(const Medium &medium, double radius)
{
  const auto mobility = [&](double r) { return medium.permeability({r, 0}) / medium.porosity({r, 0}); };
  for (int i = 1; i <= 16; ++i)
    if (std::abs(mobility(radius * i / 16) / mobility(0) - 1) > tolerated_error)
      return true;
  return false;
}

/// The film's edge is exact if either the flow or the front law sets the pace. Between them it is a blend,
/// and under inertia only near.
double error_at_edge(const Model &model, double depth)
{
  const double share = share_of_law(model, depth);
  const double blend = share * (1 - share) * std::max(0.2, std::abs(model.stretch - 2 / pi));
  const double by_inertia =
      1 - 1 / model.inertia.resistance_at_slope((1 + model.reservoir->early_supply().pressure) / depth);
  return (blend + misfit_under_inertia * by_inertia) * depth;
}

bool changes_under_film(const Reservoir &reservoir, double time, double depth)
{
  const Supply first = reservoir.early_supply();
  const Supply later = reservoir.early_supply(time);
  return std::abs(later.radius - first.radius) > std::max(0.1 * depth, 2e-4 * first.radius) ||
         std::abs(later.pressure - first.pressure) > tolerated_error * (1 + first.pressure);
}

/// The drawing radius, or the depth over which gravity matters.
double shortest_length(const Model &model)
{
  const double drive = 1 + model.reservoir->early_supply().pressure;
  return std::min(model.first_radius(), (drive > 0 ? drive : 1) / std::abs(model.gravity));
}

double depth_before_stops(const Model &model, const Stops &stops)
{
  const double area = pi * square(model.first_radius());
  const double volume = std::min({stops.limit.wetted_volume, stops.limit.absorbed, stops.capacity});
  const double depth = std::min(share_of_way * stops.limit.depth, share_of_way * volume / area);
  // A drop must not have receded much while the film formed.
  return model.reservoir->is_steady() ? depth : std::min(depth, film_share * stops.capacity / area);
}

Film too_early()
{
  return {0, "Initial front/Shape",
          "needs a film thinner than 1e-8 of the drawing radius, because the first output time is so early "
          "or the reservoir changes so abruptly"};
}

/// A pump's film is as deep as the liquid that it has delivered.
Film pumped_film(const Model &model, double deepest, double latest)
{
  const double radius = model.first_radius();
  const double pores = pi * square(radius) * model.medium->porosity({0, 0});
  for (double time = latest;; time /= 2) {
    const std::optional<double> volume = delivered(*model.reservoir, time);
    if ((volume && *volume == 0) || !std::isnormal(time))
      return {0, "Reservoir/Flow rate", "must deliver liquid from time 0 on, for a dry start"};
    if (volume && *volume / pores <= deepest)
      return *volume / pores < thinnest_film * radius ? too_early() : Film{*volume / pores};
  }
}
} // namespace

Film first_film(const Model &model, const Stops &stops, double first_output, double sharpness)
{
  const double radius = model.first_radius();
  const double shortest = shortest_length(model);
  double depth = std::min(film_share * shortest, depth_before_stops(model, stops));
  if (depth < thinnest_film * radius)
    return {0, "Reservoir/Radius",
            "is over a million times the depth that the liquid is to reach. Check its unit against those of "
            "Reservoir/Volume, Gravity and Stop"};
  for (const double interface : model.medium->interfaces())
    depth = std::min(depth, share_of_way * interface);
  depth /= sharpness;
  const double latest =
      first_output * (varies_across(*model.medium, radius) ? earliness_if_uneven : earliness);
  if (model.reservoir->early_supply().flow_rate)
    return pumped_film(model, depth, latest);
  if (!std::isfinite(early_time(model, depth)))
    return {
        0, "Initial front/Shape",
        "cannot start: Reservoir/Pressure at time 0 is too low for the liquid to enter, with this front law"};

  const auto is_thin_enough = [&] {
    const double time = early_time(model, depth);
    return time <= latest && !changes_under_film(*model.reservoir, time, depth) &&
           error_at_edge(model, depth) <= tolerated_error * shortest / square(sharpness);
  };
  while (!is_thin_enough()) {
    depth /= 2;
    if (depth < thinnest_film * radius)
      return too_early();
  }
  return {depth};
}

State film_state(double depth, const Model &model, const Numerics &numerics)
{
  return model.reservoir->early_supply().flow_rate ? pumped_state(depth, model, numerics)
                                                   : early_state(depth, model, numerics);
}
} // namespace imbibe
