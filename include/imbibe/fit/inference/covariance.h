#pragma once

#include <imbibe/fit/inference/misfit.h>
#include <imbibe/fit/inference/noise.h>

namespace imbibe
{
/// How the errors of the data and of the mesh bear on a fit. All widths are halves of 95 % intervals.
class Covariance
{
public:
  /// About a best point. Collective.
  Covariance(const FitProblem &problem, const Misfit &misfit, const Vector &best, const MeshError &mesh);

  /// Of the weighted residuals' product with this vector, so many of the lattice's spacings from the best
  /// point.
  double along(const Vector &direction, double lattice_distance = 0) const;

  /// Of a function of the coordinates that has this gradient, if the model were linear.
  double of_function(const Vector &gradient) const;

  /// Of a coordinate, were all the others known.
  double alone(std::size_t coordinate) const;

  /// How the coordinates follow when one is moved by 1 and the others are fitted again, likewise.
  Vector valley(std::size_t coordinate) const;

  double correlation(std::size_t first, std::size_t second) const;

  /// Whether the mesh makes up most of this coordinate's interval.
  bool is_limited_by_mesh(std::size_t coordinate) const;

  /// Whether the blend's error is notable beside both the data's and the change across a cell of the lattice.
  bool is_rough(std::size_t coordinate) const;

  /// Whether any column's errors seem to add up.
  bool accumulates() const;

private:
  double by_noise(const Vector &direction) const;
  double by_mesh(const Vector &direction) const;

  Vector weights_;
  Vector noise_weights_; ///< Without the trust.
  Matrix jacobian_;
  Matrix inverse_; ///< Of the normal equations' matrix.
  std::vector<std::size_t> column_starts_;
  std::vector<Noise> noises_;
  MeshError mesh_;
  double spacing_; ///< Of the surrogate's lattice.
  double blend_error_ = 0;
};
} // namespace imbibe
