#include <imbibe/model/flat_front.h>
#include <imbibe/numerics.h>

#include <boost/math/quadrature/gauss.hpp>

namespace imbibe
{
double balanced_meniscus_speed(const FrontLaw &law, double stagnation_pressure, double conductance,
                               Inertia inertia)
{
  const auto surplus = [&](double meniscus_speed) {
    const auto [speed, pressure] = law.respond(meniscus_speed, stagnation_pressure);
    return conductance * (stagnation_pressure - pressure) - speed * inertia.resistance(speed);
  };
  double high = surplus(0);
  if (high <= 0 || law.respond(high, stagnation_pressure).speed <= 0)
    return 0;
  while (surplus(high) > 0)
    high *= 2;
  return find_root(surplus, 0., high);
}

double early_time(const Model &model, double depth)
{
  const auto slowness = [&](double reached) {
    const Point tip{0, -reached};
    const double stagnation = model.reservoir->early_supply().pressure + model.gravity * reached;
    const double resistance = integrate_down(*model.medium, reached, [&](double at) {
      return 1 / model.medium->permeability({0, -at});
    });
    const double conductance = model.stretch / (model.medium->porosity(tip) * resistance);
    const FrontLaw &law = *model.front_law;
    return model.stretch /
           law.respond(balanced_meniscus_speed(law, stagnation, conductance, model.inertia), stagnation)
               .speed;
  };
  // Under inertia the slowness begins as the root of the depth.
  return boost::math::quadrature::gauss<double, 15>::integrate(
      [&](double root) { return 2 * root * slowness(root * root); }, 0., std::sqrt(depth));
}

double falling_influx(const Model &model)
{
  return pi * square(model.first_radius()) * model.medium->permeability({0, 0}) * model.gravity /
         model.inertia.resistance_at_slope(model.gravity);
}

double share_of_law(const Model &model, double depth)
{
  Model constant = model;
  constant.front_law = constant_angle();
  return std::max(0., 1 - early_time(constant, depth) / early_time(model, depth));
}
} // namespace imbibe
