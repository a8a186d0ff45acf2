#pragma once

#include <cmath>

namespace imbibe
{
inline constexpr double pi = 3.14159265358979323846;
inline constexpr double degree = pi / 180;

/// A point or a vector in the meridional plane. The substrate is z < 0.
struct Point
{
  double r = 0;
  double z = 0;
};

inline Point operator+(Point a, Point b)
{
  return {a.r + b.r, a.z + b.z};
}
inline Point operator-(Point a, Point b)
{
  return {a.r - b.r, a.z - b.z};
}
inline Point operator*(double factor, Point a)
{
  return {factor * a.r, factor * a.z};
}
inline double square(double x)
{
  return x * x;
}
inline double dot(Point a, Point b)
{
  return a.r * b.r + a.z * b.z;
}
inline double cross(Point a, Point b)
{
  return a.r * b.z - a.z * b.r;
}
inline double norm(Point a)
{
  return std::sqrt(dot(a, a));
}
inline double distance(Point a, Point b)
{
  return norm(a - b);
}
inline Point unit(Point a)
{
  return (1 / norm(a)) * a;
}
inline Point midpoint(Point a, Point b)
{
  return 0.5 * (a + b);
}

/// Turned anticlockwise by a right angle: this takes the front's tangent to its outward normal.
inline Point perpendicular(Point a)
{
  return {-a.z, a.r};
}

/// The signed angle from a to b.
inline double angle_between(Point a, Point b)
{
  return std::atan2(cross(a, b), dot(a, b));
}
} // namespace imbibe
