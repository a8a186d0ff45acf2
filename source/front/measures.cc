#include <imbibe/front/measures.h>
#include <imbibe/numerics.h>

#include <boost/math/quadrature/gauss.hpp>

#include <complex>

namespace imbibe
{
double integrate_along(const Front &front, const std::function<double(Point, Point)> &integrand)
{
  const auto at = [&](double s) { return integrand(front.position(s), front.derivative(s, 1)); };
  double sum = 0;
  for (std::size_t i = 1; i < front.sites().size(); ++i)
    sum += boost::math::quadrature::gauss<double, 7>::integrate(at, front.sites()[i - 1], front.sites()[i]);
  return sum;
}

namespace
{
/// Oblate spheroidal coordinates about the unit disc, and the change of eta along a direction.
struct Spheroidal
{
  double xi;
  double eta;
  double eta_slope;
};

Spheroidal spheroidal(Point point, Point direction)
{
  const std::complex<double> w = std::acosh(std::complex<double>(point.r, -point.z));
  const std::complex<double> slope = std::complex<double>(direction.r, -direction.z) / std::sinh(w);
  return {std::sinh(w.real()), std::sin(w.imag()), std::cos(w.imag()) * slope.imag()};
}

/// The integral of atan(x) (x^2 + eta^2) from 0 to xi; the volume element is 2 pi (xi^2 + eta^2).
double radial_content(double xi, double eta)
{
  const double logarithm = std::log1p(xi * xi);
  return (2 * xi * xi * xi * std::atan(xi) - xi * xi + logarithm) / 6 +
         eta * eta * (xi * std::atan(xi) - logarithm / 2);
}
} // namespace

double wetted_volume(const Front &front)
{
  return integrate_along(front, [](Point x, Point dx) { return 2 * pi * x.r * x.z * dx.r; });
}

double furthest_along(const Front &front, Point direction)
{
  const auto rise = [&](double s) { return dot(front.derivative(s, 1), direction); };
  const std::vector<double> &sites = front.sites();
  double furthest = dot(front.markers().front(), direction);
  for (std::size_t i = 1; i < sites.size(); ++i) {
    furthest = std::max(furthest, dot(front.markers()[i], direction));
    const double margin = 1e-6 * (sites[i] - sites[i - 1]); // at the tip itself, rounding would give the sign
    const double from = sites[i - 1] + margin;
    const double to = sites[i] - margin;
    if (rise(from) > 0 && rise(to) < 0)
      furthest = std::max(furthest, dot(front.position(find_root(rise, from, to)), direction));
  }
  return furthest;
}

double contact_angle(const Front &front, double chord_length, double stretch)
{
  const auto chord_to = [&](double s) {
    const Point x = front.position(s);
    return Point{x.r - front.radius(), stretch * x.z};
  };
  const auto excess = [&](double s) { return norm(chord_to(s)) - chord_length; };
  const auto beyond =
      std::find_if(front.sites().begin() + 1, front.sites().end(), [&](double s) { return excess(s) > 0; });
  const double s = beyond == front.sites().end() ? front.length() : find_root(excess, beyond[-1], *beyond);
  const Point chord = chord_to(s);
  return std::atan2(-chord.z, -chord.r);
}

BalanceTerms balance_terms(const Front &front, double drawing_radius, double gravity)
{
  const double scale = 1 / drawing_radius;
  const double content = integrate_along(front, [&](Point x, Point dx) {
    const Spheroidal at = spheroidal(scale * x, scale * dx);
    return 2 * pi * radial_content(at.xi, at.eta) * at.eta_slope;
  });

  // The integral of dh/dz, by the divergence theorem: over the front and over the dry top.
  const double through_front = integrate_along(front, [&](Point x, Point dx) {
    return 2 * pi * x.r * dx.r * std::atan(spheroidal(scale * x, dx).xi);
  });
  const double rim = std::sqrt(square(scale * front.radius()) - 1);
  const double through_top = pi * square(drawing_radius) * ((rim * rim + 1) * std::atan(rim) - rim);

  return {content * std::pow(drawing_radius, 3),
          2 * pi * drawing_radius - gravity * (through_front + through_top)};
}
} // namespace imbibe
