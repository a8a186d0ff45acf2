#include <imbibe/tracking/ripple_filter.h>
#include <imbibe/tracking/ripples.h>

namespace imbibe
{
namespace
{
/// Each term has a quarter of the length and of the weight of the one before, and the weights sum to 1.
constexpr double shortening = 0.25;
constexpr double first_weight = 1 - shortening;

/// A term whose length is below this share of the marker spacing changes nothing.
constexpr double idle_length = 0.02;
} // namespace

RippleFilter::RippleFilter(const Stage &stage, const Model &model, const Numerics &numerics, double step)
    : mass_(stage.front.basis().size())
{
  if (!numerics.step.linearly_implicit)
    return;
  const Front &front = stage.front;
  BandMatrix stiffness(front.basis().size());
  double stiffest = 0;
  for (const BoundaryPoint &point : boundary_quadrature(stage.mesh, stage.mesh.front)) {
    double s = 0;
    for (std::size_t k = 0; k < 3; ++k)
      s += point.shape[k] * stage.mesh.front_sites[point.first + k];
    const double travel = step * ripple_at(stage, model, numerics, s).pace();
    const double safe_travel = 0.5 * numerics.step.courant * front.spacing_at(s);
    const double length = std::sqrt(std::max(0., square(travel) - square(safe_travel)));
    const double weight = point.weight * model.medium->porosity(point.position);
    mass_.add_outer_product(weight, front.basis().at(s));
    stiffness.add_outer_product(weight * square(length), front.basis().at(s, Parity::even, 1));
    stiffest = std::max(stiffest, length / front.spacing_at(s));
  }
  for (double share = 1; share * stiffest > idle_length && share > 1e-12; share *= shortening)
    terms_.emplace_back(mass_).add(square(share), stiffness);
}

std::vector<double> RippleFilter::operator()(const std::vector<double> &spline) const
{
  const std::vector<double> load = mass_.times(spline);
  std::vector<double> filtered = spline;
  double weight = first_weight;
  for (const BandMatrix &matrix : terms_) {
    const std::vector<double> term = matrix.solve(load);
    for (std::size_t i = 0; i < term.size(); ++i)
      filtered[i] += weight * (term[i] - spline[i]);
    weight *= shortening;
  }
  return filtered;
}
} // namespace imbibe
