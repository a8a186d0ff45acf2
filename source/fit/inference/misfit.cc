#include <imbibe/fit/inference/misfit.h>

namespace imbibe
{
Misfit::Misfit(const FitProblem &problem, Surrogate &surrogate) : problem_(problem), surrogate_(surrogate)
{
  std::map<const Observable *, double> largest = largest_readings(problem.data);
  double squares = 0;
  for (const Datum &datum : problem.data)
    squares += square(datum.value * weights_.emplace_back(1 / (datum.uncertainty > 0 ? datum.uncertainty
                                                                                     : largest[datum.what])));
  weights_ = scaled(1 / std::sqrt(squares), weights_);
}

std::optional<Vector> Misfit::residuals(const Vector &coordinates) const
{
  std::optional<Prediction> prediction = surrogate_.at(coordinates);
  if (!prediction)
    return std::nullopt;
  for (std::size_t i = 0; i < weights_.size(); ++i)
    prediction->values[i] = weights_[i] * (prediction->values[i] - problem_.data[i].value);
  return std::move(prediction->values);
}

std::optional<Vector> Misfit::least(const Vector &start, const std::vector<std::size_t> &moved,
                                    const Vector &centre, double reach) const
{
  const auto whole = [&](const Vector &part) {
    Vector coordinates = start;
    for (std::size_t k = 0; k < moved.size(); ++k)
      coordinates[moved[k]] = part[k];
    return coordinates;
  };
  const auto tethered = [&](const Vector &part) {
    std::optional<Vector> all = residuals(whole(part));
    for (std::size_t k = 0; all && k < moved.size(); ++k) {
      const double away = part[k] - centre[moved[k]];
      all->push_back(tether * away + away - std::clamp(away, -reach, reach));
    }
    return all;
  };
  Vector part(moved.size());
  std::transform(moved.begin(), moved.end(), part.begin(), [&](std::size_t j) { return start[j]; });
  return tethered(part) ? std::optional(whole(least_squares(tethered, part))) : std::nullopt;
}
} // namespace imbibe
