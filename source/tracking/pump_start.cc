#include <imbibe/errors.h>
#include <imbibe/model/flat_front.h>
#include <imbibe/numerics.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/dry_start.h>
#include <imbibe/tracking/tracker.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
namespace
{
/// In the root of time, since a flow may well begin as that.
double flow_integral(const Reservoir &pump, double from, double to)
{
  return boost::math::quadrature::gauss<double, 15>::integrate(
      [&](double root) { return 2 * root * *pump.early_supply(root * root).flow_rate; }, std::sqrt(from),
      std::sqrt(to));
}

double time_to_deliver(const Reservoir &pump, double volume)
{
  const auto surplus = [&](double time) { return flow_integral(pump, 0, time) - volume; };
  double late = 1e-100;
  while (surplus(late) < 0 && late < 1e100)
    late *= 1.5;
  if (surplus(late) < 0)
    throw StageFailure("Reservoir/Flow rate stops before it has wetted the drawing area");
  return find_root(surplus, 0., late);
}

/// Behind a flat front that the pump drives to this depth.
double flat_pressure(const Model &model, double depth)
{
  constexpr double least_drive = 0.01; // of the flow's own loss
  const double area = pi * square(model.first_radius());
  const double porosity = model.medium->porosity({0, 0});
  const double flux = depth * porosity / time_to_deliver(*model.reservoir, area * depth * porosity);
  const double slope = flux * model.inertia.resistance(flux) / model.medium->permeability({0, 0});
  return model.front_law->respond(model.stretch * flux / porosity, 0).pressure +
         depth * std::max(slope - model.gravity, least_drive * slope);
}

/// The edge is soon outgrown, so a rough run on each rank alone will do.
Front grown_film(double depth, const Model &column)
{
  Numerics rough;
  rough.step.linearly_implicit = rough.step.in_powers_of_time = true;
  rough.step.tolerance *= 4;
  const Film film = first_film(column, {}, early_time(column, depth) * 1e3, 1);
  if (!film.fault.empty())
    throw StageFailure("the pump's first film is too thin to follow");
  const State start = early_state(std::min(film.depth, depth), column, rough);
  if (film.depth >= depth)
    return Front(start.markers);

  Stops stops;
  stops.limit.depth = depth;
  PhaseTimes times;
  Tracker tracker(column, rough, stops, start, MPI_COMM_SELF, times);
  try {
    while (!tracker.stop_reason())
      tracker.advance(std::numeric_limits<double>::max());
  } catch (const RunFailure &failure) {
    throw StageFailure(std::string("in the pump's first film ") + failure.what());
  }
  return tracker.stage().front;
}
} // namespace

std::optional<double> delivered(const Reservoir &pump, double time)
{
  // Beyond the time too, because the film's edge takes a little more.
  const double whole = flow_integral(pump, 0, 2 * time);
  const double first = flow_integral(pump, 0, time);
  if (std::abs(first + flow_integral(pump, time, 2 * time) - whole) > 1e-8 * whole ||
      pump.early_supply(2 * time).flow_rate < first / time / 2)
    return std::nullopt;
  return first;
}

State pumped_state(double depth, const Model &model, const Numerics &numerics)
{
  Model column = model;
  column.reservoir = std::make_shared<SteadyPool>(Supply{model.first_radius(), flat_pressure(model, depth)});
  State state = initial_state(grown_film(depth, column), model, numerics);
  state.absorbed = state.expected_liquid;
  state.time = time_to_deliver(*model.reservoir, state.absorbed);
  return state;
}
} // namespace imbibe
