#pragma once

#include <cmath>
#include <numeric>
#include <vector>

// A fit's few short vectors.
namespace imbibe
{
using Vector = std::vector<double>;

/// By columns.
using Matrix = std::vector<Vector>;

inline double dot(const Vector &a, const Vector &b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.);
}

inline double length(const Vector &a)
{
  return std::sqrt(dot(a, a));
}

/// a + factor b
inline Vector added(Vector a, double factor, const Vector &b)
{
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] += factor * b[i];
  return a;
}

inline Vector scaled(double factor, const Vector &a)
{
  return added(Vector(a.size()), factor, a);
}

inline Vector unit_vector(std::size_t size, std::size_t axis)
{
  Vector vector(size);
  vector[axis] = 1;
  return vector;
}
} // namespace imbibe
