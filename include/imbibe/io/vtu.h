#pragma once

#include <imbibe/io/output_file.h>

#include <cstdint>
#include <vector>

namespace imbibe
{
/// Cells with fields at their points, in the run's units. An axisymmetric section lies in the x-y plane.
template <typename Real>
struct Frame
{
  struct Array
  {
    std::string name;
    int components;
    std::vector<Real> values;
  };

  double time;
  int corners; ///< 6 for a quadratic triangle, 4 for a square and 8 for a cube.
  std::vector<Real> points;
  std::vector<std::int32_t> connectivity;
  std::vector<Array> arrays;
};

/// deal.II's DataOut writes single precision, in which the smallest triangles collapse.
template <typename Real>
void write_vtu(const std::filesystem::path &path, const Frame<Real> &frame);

/// Writes STEM.RANK.vtu, and on rank 0 the STEM.pvtu that lists all. It does not communicate.
void write_piece(const std::filesystem::path &stem, const Frame<float> &frame, int rank, int n_ranks);
} // namespace imbibe
