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

double Misfit::scatter_at(const Vector &coordinates) const
{
  if (const double stated = weights_.front() * problem_.data.front().uncertainty; stated > 0)
    return stated;
  const std::size_t freedom = std::max<std::size_t>(1, weights_.size() - coordinates.size());
  return length(residuals(coordinates).value()) / std::sqrt(freedom);
}

std::optional<Vector> Misfit::least(const Vector &start, const std::vector<std::size_t> &moved,
                                    const Vector &centre, double reach, const Vector &pulls) const
{
  constexpr double past_bound = 1e-2; // Nothing else changes out there.
  const auto whole = [&](const Vector &part) {
    Vector coordinates = start;
    for (std::size_t k = 0; k < moved.size(); ++k)
      coordinates[moved[k]] = std::clamp(part[k], bounds(moved[k]).low, bounds(moved[k]).high);
    return coordinates;
  };
  const auto tethered = [&](const Vector &part) {
    const Vector point = whole(part);
    std::optional<Vector> all = residuals(point);
    for (std::size_t k = 0; all && k < moved.size(); ++k) {
      const std::size_t j = moved[k];
      const double away = part[k] - centre[j];
      all->insert(all->end(), {std::max(tether, pulls[j]) * point[j], away - std::clamp(away, -reach, reach),
                               past_bound * (part[k] - point[j])});
    }
    return all;
  };
  Vector part(moved.size());
  std::transform(moved.begin(), moved.end(), part.begin(),
                 [&](std::size_t j) { return std::clamp(start[j], bounds(j).low, bounds(j).high); });
  return tethered(part) ? std::optional(whole(least_squares(tethered, part))) : std::nullopt;
}
} // namespace imbibe
