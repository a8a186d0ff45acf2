#include <imbibe/fit/inference/noise.h>
#include <imbibe/numerics.h>
#include <imbibe/point.h>

#include <boost/math/distributions/students_t.hpp>

namespace imbibe
{
namespace
{
constexpr double upper_tail = 0.975;
constexpr double normal_quantile = 1.959964;
constexpr double known_exactly = 1e9; // degrees of freedom

/// With fewer degrees of freedom, stated uncertainties say more than the residuals do.
constexpr double least_to_overrule = 4;

/// The share of the residuals' variance that has accumulated, and its probability before the data are seen.
constexpr std::array<std::pair<double, double>, 5> mixtures{
    {{0, 0.39}, {0.15, 0.06}, {0.4, 0.03}, {0.7, 0.03}, {1, 0.49}}};

/// Errors that mostly accumulate make intervals several times wider, so that even a slight chance of them
/// would widen every interval. Below this probability they are ruled out.
constexpr double mostly = 0.4;
constexpr double least_probability = 1. / 3;

/// That what accumulates is in proportion to the rises. It is the harder kind to see, since a fit absorbs the
/// large first one.
constexpr double rises_probability = 0.8;

/// The share of an error that the next reading inherits. A front that passes a probe a little early leaves a
/// large error there, but only for a while.
const Vector lasting_memories{1};
const Vector fading_memories{0.5, 0.7, 0.9};

/// Errors in proportion to something do not vanish with it.
constexpr double least_proportion = 0.03;

double variance_of(const Vector &weights, const Noise::Kind &kind)
{
  double variance = 0;
  double later = 0;
  for (std::size_t i = weights.size(); i-- > 0;) {
    later = kind.memory * later + weights[i];
    variance += kind.own[i] * square(weights[i]) + kind.added[i] * square(later);
  }
  return variance;
}

Vector without(Vector vector, const Matrix &orthonormal)
{
  for (const Vector &axis : orthonormal)
    vector = added(vector, -dot(vector, axis), axis);
  return vector;
}

Matrix basis_of(const Matrix &columns)
{
  Matrix basis;
  for (const Vector &column : columns)
    if (const Vector rest = without(column, basis); length(rest) > 1e-6 * length(column))
      basis.push_back(scaled(1 / length(rest), rest));
  return basis;
}

/// Scaled to leave a unit sum of squares after the fit.
Noise::Kind normalised(const Noise::Kind &kind, const Matrix &basis)
{
  double trace = 0;
  double inherited = 0;
  for (std::size_t i = 0; i < kind.own.size(); ++i) {
    inherited = square(kind.memory) * inherited + kind.added[i];
    trace += kind.own[i] + inherited;
  }
  for (const Vector &axis : basis)
    trace -= variance_of(axis, kind);
  return {scaled(1 / trace, kind.own), scaled(1 / trace, kind.added), kind.probability};
}

Vector squares_with_floor(Vector values)
{
  const double floor = least_proportion * length(values) / std::sqrt(values.size());
  for (double &value : values)
    value = floor > 0 ? square(value) + square(floor) : 1;
  return values;
}

std::vector<Noise::Kind> candidates(const FittedColumn &column, const Matrix &basis)
{
  const Vector none(column.fitted.size());
  const Vector even(column.fitted.size(), 1);
  Vector rises = column.fitted;
  std::adjacent_difference(rises.begin(), rises.end(), rises.begin());
  rises[0] = std::min(std::abs(rises[0]), 3 * std::abs(rises[1])); // not every column starts from 0

  const Matrix owns = column.uncertainties[0] > 0 ? Matrix{squares_with_floor(column.uncertainties)}
                                                  : Matrix{even, squares_with_floor(column.fitted)};
  std::vector<Noise::Kind> kinds;
  for (const Vector &own : owns)
    for (const auto &[step, of_step] :
         {std::pair(even, 1 - rises_probability), {squares_with_floor(rises), rises_probability}})
      for (const double memory : column.is_probed ? fading_memories : lasting_memories)
        for (const auto &[share, probability] : mixtures)
          kinds.push_back({scaled(1 - share, normalised({own, none, 0}, basis).own),
                           scaled(share, normalised({none, step, 0, false, memory}, basis).added),
                           of_step * probability, share >= mostly, memory});
  return kinds;
}

/// Kalman's filter makes such errors independent and of unit size.
Vector whitened(Vector values, const Noise::Kind &kind, double &log_determinant)
{
  double level = 0;
  double variance = 0;
  log_determinant = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    level *= kind.memory;
    variance = square(kind.memory) * variance + kind.added[i];
    const double innovation_variance = variance + kind.own[i];
    const double innovation = values[i] - level;
    level += variance / innovation_variance * innovation;
    variance *= kind.own[i] / innovation_variance;
    values[i] = innovation / std::sqrt(innovation_variance);
    log_determinant += std::log(innovation_variance);
  }
  return values;
}

/// Scales the kind to the residuals, and returns the logarithm of its restricted likelihood.
double calibrate(Noise::Kind &kind, const Vector &residuals, const Matrix &basis, double freedom)
{
  double log_determinant = 0;
  double likelihood = 0;
  Matrix axes;
  for (const Vector &axis : basis) {
    const Vector rest = without(whitened(axis, kind, log_determinant), axes);
    likelihood -= std::log(length(rest));
    axes.push_back(scaled(1 / length(rest), rest));
  }
  const double squares = square(length(without(whitened(residuals, kind, log_determinant), axes))) +
                         std::numeric_limits<double>::min();
  kind.own = scaled(squares / freedom, kind.own);
  kind.added = scaled(squares / freedom, kind.added);
  return likelihood - (log_determinant + freedom * std::log(squares)) / 2;
}

std::vector<Noise::Kind> weighed(std::vector<Noise::Kind> kinds, const Vector &residuals, const Matrix &basis,
                                 double freedom)
{
  Vector likelihoods;
  for (Noise::Kind &kind : kinds)
    likelihoods.push_back(calibrate(kind, residuals, basis, freedom));
  const double best = *std::max_element(likelihoods.begin(), likelihoods.end());
  double sum = 0;
  double of_accumulating = 0;
  for (std::size_t k = 0; k < kinds.size(); ++k) {
    sum += kinds[k].probability *= std::exp(likelihoods[k] - best);
    of_accumulating += kinds[k].mostly_accumulates ? kinds[k].probability : 0;
  }
  if (of_accumulating < least_probability * sum) {
    kinds.erase(std::remove_if(kinds.begin(), kinds.end(),
                               [](const Noise::Kind &kind) { return kind.mostly_accumulates; }),
                kinds.end());
    sum -= of_accumulating;
  }
  for (Noise::Kind &kind : kinds)
    kind.probability /= sum;
  return kinds;
}

/// Those stated, enlarged if the residuals are larger.
Noise::Kind as_stated(const FittedColumn &column, double freedom)
{
  double squares = 0;
  Vector own = column.uncertainties;
  for (std::size_t i = 0; i < own.size(); ++i) {
    squares += square(column.residuals[i] / own[i]);
    own[i] *= own[i];
  }
  return {scaled(std::max(1., squares / std::max(freedom, 1.)), own), Vector(own.size()), 1};
}
} // namespace

Noise::Noise(const FittedColumn &column, double other_scatter, double other_freedom)
    : stated_(column.uncertainties)
{
  const Matrix basis = basis_of(column.jacobian);
  freedom_ = static_cast<double>(column.residuals.size() - basis.size());
  if (stated_[0] > 0 && freedom_ < least_to_overrule) {
    kinds_ = {as_stated(column, freedom_)};
    freedom_ = known_exactly;
  } else if (freedom_ < 1 || stated_.size() < 2) {
    kinds_ = {{Vector(stated_.size(), square(other_scatter)), Vector(stated_.size()), 1}};
    freedom_ = std::max(1., other_freedom);
  } else
    kinds_ = weighed(candidates(column, basis), column.residuals, basis, freedom_);
}

double Noise::half_width(const Vector &weights) const
{
  double stated = 0;
  for (std::size_t i = 0; i < weights.size(); ++i)
    stated += square(normal_quantile * weights[i] * stated_[i]);
  Vector deviations;
  for (const Kind &kind : kinds_)
    deviations.push_back(std::sqrt(variance_of(weights, kind)));
  const double largest = *std::max_element(deviations.begin(), deviations.end());
  if (!(largest > 0))
    return std::sqrt(stated);

  const boost::math::students_t student(freedom_);
  const auto surplus = [&](double multiple) {
    double below = 0;
    for (std::size_t k = 0; k < kinds_.size(); ++k)
      below +=
          kinds_[k].probability * cdf(student, multiple * largest / std::max(deviations[k], 1e-9 * largest));
    return below - upper_tail;
  };
  return std::max(std::sqrt(stated), largest * find_root(surplus, 0., 2 * quantile(student, upper_tail)));
}

double Noise::accumulation() const
{
  double probability = 0;
  for (const Kind &kind : kinds_)
    probability += kind.mostly_accumulates ? kind.probability : 0;
  return probability;
}
} // namespace imbibe
