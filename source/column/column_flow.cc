#include <imbibe/column/column_flow.h>
#include <imbibe/model/flat_front.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
namespace
{
/// What it takes to drive a flux through it, beyond gravity.
double pressure_drop(const Model &model, double flux, const WetLength &wet)
{
  return flux * model.inertia.resistance(flux) * wet.resistance - model.gravity * wet.depth;
}
} // namespace

WetLength WetLength::extended(double distance, double limit, const Medium &medium) const
{
  const auto integral = [&](const auto &of) {
    const auto at = [&](double share) { return of(Point{0, -std::min(depth + share * distance, limit)}); };
    return distance * (medium.is_graded() ? boost::math::quadrature::gauss<double, 7>::integrate(at, 0., 1.)
                                          : of(Point{0, -std::min(2 * (depth + distance), limit)}));
  };
  return {depth + distance, pores + integral([&](Point x) { return medium.porosity(x); }),
          resistance + integral([&](Point x) { return 1 / medium.permeability(x); })};
}

ColumnFlow flow_to_front(const Model &model, const Supply &supply, const WetLength &wet, double limit)
{
  const Medium &medium = *model.medium;
  const Point front{0, -(medium.is_graded() ? std::min(wet.depth, limit) : limit)};
  const double suction = medium.layer_suctions()[medium.layer_at(front)];
  const double speed_per_flux = model.stretch / medium.porosity(front);
  const FrontLaw &law = *model.front_law;
  if (supply.flow_rate) {
    const double flux = *supply.flow_rate / model.sample.area;
    return {flux, suction * law.respond(speed_per_flux * flux, 0).pressure + pressure_drop(model, flux, wet)};
  }
  const double stagnation = (supply.pressure + model.gravity * wet.depth) / suction;
  const double meniscus_speed =
      balanced_meniscus_speed(law, stagnation, speed_per_flux * suction / wet.resistance, model.inertia);
  return {meniscus_speed > 0 ? law.respond(meniscus_speed, stagnation).speed / speed_per_flux : 0,
          supply.pressure};
}

ColumnFlow flow_to_bottom(const Model &model, const Supply &supply, const WetLength &wet)
{
  const auto driven_by = [&](double slope) { return slope / model.inertia.resistance_at_slope(slope); };
  if (supply.flow_rate) {
    const double flux = *supply.flow_rate / model.sample.area;
    return {flux, pressure_drop(model, flux, wet)};
  }
  const Bottom bottom = model.sample.bottom;
  return {bottom == Bottom::seepage
              ? driven_by(std::max(0., supply.pressure + model.gravity * wet.depth) / wet.resistance)
          : bottom == Bottom::free_drainage
              ? driven_by(model.gravity * model.medium->permeability({0, -wet.depth}))
              : 0,
          supply.pressure};
}

std::vector<std::pair<double, double>> column_pressures(const Model &model, ColumnFlow flow, double depth,
                                                        int intervals)
{
  std::vector<double> bottoms = model.medium->interfaces();
  bottoms.erase(std::lower_bound(bottoms.begin(), bottoms.end(), depth), bottoms.end());
  bottoms.push_back(depth);

  WetLength wet;
  std::vector<std::pair<double, double>> pressures{{0, flow.pressure}};
  for (const double bottom : bottoms)
    for (int left = intervals; left > 0; --left) {
      wet = wet.extended((bottom - wet.depth) / left, bottom, *model.medium);
      wet.depth = left > 1 ? wet.depth : bottom;
      pressures.emplace_back(wet.depth, flow.pressure - pressure_drop(model, flow.flux, wet));
    }
  return pressures;
}

double column_pressure(const Model &model, ColumnFlow flow, double depth)
{
  return column_pressures(model, flow, depth, 8).back().second;
}
} // namespace imbibe
