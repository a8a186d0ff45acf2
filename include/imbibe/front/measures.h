#pragma once

#include <imbibe/front/front.h>

#include <functional>

namespace imbibe
{
/// The integral over s of integrand(position, d position / ds).
double integrate_along(const Front &front, const std::function<double(Point, Point)> &integrand);
double wetted_volume(const Front &front);

/// How far the front reaches in a unit direction.
double furthest_along(const Front &front, Point direction);

/// The angle, through the liquid, between the surface and the chord from the contact line to the point of the
/// front at this distance from it (or to the tip, if that is nearer). Depths are first multiplied by the
/// stretch.
double contact_angle(const Front &front, double chord_length, double stretch = 1);

/// The terms of the balance law d(content)/dt = source. With h the harmonic function that vanishes on the
/// drawing area, the content is the integral of h over the wetted region.
struct BalanceTerms
{
  double content = 0;
  double source = 0;
};

/// Holds for a fixed drawing area, a uniform medium and a constant pressure on the front.
BalanceTerms balance_terms(const Front &front, double drawing_radius, double gravity);
} // namespace imbibe
