#include <imbibe/fit/inference/covariance.h>

#include <gsl/gsl_linalg.h>

namespace imbibe
{
namespace
{
/// What a coordinate that the data do not feel is uncertain by.
constexpr double unknown_width = 100;

/// The estimate from a coarser run counts as one standard deviation.
constexpr double mesh_coverage = 2;

Matrix inverse_of_normal_matrix(const Matrix &jacobian)
{
  const std::size_t size = jacobian.size();
  double trace = 0;
  Vector entries;
  for (const Vector &row : jacobian) {
    trace += dot(row, row);
    for (const Vector &column : jacobian)
      entries.push_back(dot(row, column));
  }
  for (std::size_t j = 0; j < size; ++j)
    entries[j * size + j] += square(Misfit::tether) * (1 + trace);
  gsl_matrix_view matrix = gsl_matrix_view_array(entries.data(), size, size);
  gsl_linalg_cholesky_decomp1(&matrix.matrix);
  gsl_linalg_cholesky_invert(&matrix.matrix);
  Matrix inverse;
  for (std::size_t j = 0; j < size; ++j)
    inverse.emplace_back(&entries[j * size], &entries[j * size] + size);
  return inverse;
}

Vector product(const Matrix &matrix, const Vector &vector)
{
  Vector result(matrix.front().size());
  for (std::size_t j = 0; j < matrix.size(); ++j)
    result = added(std::move(result), vector[j], matrix[j]);
  return result;
}
} // namespace

Covariance::Covariance(const FitProblem &problem, const Misfit &misfit, const Vector &best,
                       const MeshError &mesh)
    : weights_(misfit.weights()), mesh_(mesh), spacing_(misfit.surrogate().spacing)
{
  const Vector residuals = misfit.residuals(best).value();
  jacobian_ = jacobian([&](const Vector &point) { return misfit.residuals(point); }, best, residuals);
  inverse_ = inverse_of_normal_matrix(jacobian_);

  const std::vector<Datum> &data = problem.data;
  const auto freedom = static_cast<double>(data.size() - best.size());
  const double scatter = freedom > 0 ? length(residuals) / std::sqrt(freedom) : 0;
  for (std::size_t i = 0; i < data.size();) {
    const std::size_t start = column_starts_.emplace_back(i);
    FittedColumn column{{}, {}, {}, Matrix(best.size()), data[i].what->is_probed()};
    for (; i < data.size() && &data[i].source() == &data[start].source(); ++i) {
      noise_weights_.push_back(weights_[i] / misfit.trusts()[i]);
      column.fitted.push_back(data[i].value + residuals[i] / weights_[i]);
      column.residuals.push_back(residuals[i] / noise_weights_[i]);
      column.uncertainties.push_back(data[i].uncertainty);
      for (std::size_t j = 0; j < best.size(); ++j)
        column.jacobian[j].push_back(jacobian_[j][i] / noise_weights_[i]);
    }
    noises_.emplace_back(column, scatter / noise_weights_[start], freedom);
  }
  column_starts_.push_back(data.size());
  for (std::size_t i = 0; i < data.size(); ++i)
    blend_error_ = std::hypot(blend_error_, weights_[i] * mesh.of_blend[i]);
}

double Covariance::by_noise(const Vector &direction) const
{
  double squares = 0;
  for (std::size_t k = 0; k < noises_.size(); ++k) {
    Vector weights;
    for (std::size_t i = column_starts_[k]; i < column_starts_[k + 1]; ++i)
      weights.push_back(direction[i] * noise_weights_[i]);
    squares += square(noises_[k].half_width(weights));
  }
  return std::sqrt(squares);
}

double Covariance::by_mesh(const Vector &direction) const
{
  double estimated = 0;
  for (std::size_t i = 0; i < direction.size(); ++i)
    estimated += direction[i] * weights_[i] * mesh_.estimated[i];
  return std::max(mesh_coverage * std::abs(estimated), mesh_.least * length(direction));
}

double Covariance::along(const Vector &direction, double lattice_distance) const
{
  return std::hypot(by_noise(direction), by_mesh(direction),
                    std::min(1., 2 * lattice_distance) * blend_error_ * length(direction));
}

bool Covariance::is_limited_by_mesh(std::size_t coordinate) const
{
  const Vector change = product(jacobian_, inverse_[coordinate]);
  return by_mesh(change) > by_noise(change);
}

bool Covariance::is_rough(std::size_t coordinate) const
{
  constexpr double notable = 0.3;
  const Vector change = product(jacobian_, valley(coordinate));
  return blend_error_ * length(change) > notable * std::max(along(change), spacing_ * dot(change, change));
}

double Covariance::of_function(const Vector &gradient) const
{
  const Vector change = product(jacobian_, product(inverse_, gradient));
  Vector unseen = gradient;
  for (std::size_t j = 0; j < unseen.size(); ++j)
    unseen[j] -= dot(jacobian_[j], change);
  return std::hypot(along(change), unknown_width * length(unseen));
}

double Covariance::alone(std::size_t coordinate) const
{
  const Vector &change = jacobian_[coordinate];
  return length(change) > 0 ? std::min(unknown_width, along(change) / dot(change, change)) : unknown_width;
}

Vector Covariance::valley(std::size_t coordinate) const
{
  return scaled(1 / inverse_[coordinate][coordinate], inverse_[coordinate]);
}

double Covariance::correlation(std::size_t first, std::size_t second) const
{
  const auto standardised = [&](std::size_t j) {
    const Vector axis = unit_vector(inverse_.size(), j);
    return scaled(1 / of_function(axis), axis);
  };
  const double of_sum = square(of_function(added(standardised(first), 1, standardised(second))));
  const double of_difference = square(of_function(added(standardised(first), -1, standardised(second))));
  return (of_sum - of_difference) / (of_sum + of_difference);
}

bool Covariance::accumulates() const
{
  return std::any_of(noises_.begin(), noises_.end(),
                     [](const Noise &noise) { return noise.accumulation() > 0.75; });
}
} // namespace imbibe
