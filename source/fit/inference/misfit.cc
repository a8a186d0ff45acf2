#include <imbibe/fit/inference/misfit.h>

namespace imbibe
{
namespace
{
/// A front passes a probe almost at once. The readings beside that jump say only when, to far better than any
/// mesh does, and would swamp the others. So each counts for less as its neighbours differ by more than
/// usual. Only in one dimension are the cells fine enough for a gradual front.
Vector trust_in(const std::vector<Datum> &column, const Case &guess)
{
  constexpr double least_usual = 0.01; // of the column's range
  constexpr double unusual = 3;
  constexpr double next_but_one = 0.25;
  Vector trust(column.size(), 1);
  if (!column.front().what->is_probed() || column.size() < 3 ||
      (guess.is_column() && guess.model.soil.has_curves()))
    return trust;
  Vector changes(column.size() + 1);
  for (std::size_t i = 1; i < column.size(); ++i)
    changes[i] = std::abs(column[i].value - column[i - 1].value);
  Vector sorted(changes.begin() + 1, changes.end() - 1);
  std::sort(sorted.begin(), sorted.end());
  const auto [low, high] = std::minmax_element(
      column.begin(), column.end(), [](const Datum &a, const Datum &b) { return a.value < b.value; });
  const double usual = std::max(sorted[sorted.size() / 2], least_usual * (high->value - low->value));
  for (std::size_t i = 0; i < column.size() && usual > 0; ++i)
    trust[i] = 1 / std::max(1., std::max({changes[i], changes[i + 1],
                                          next_but_one * changes[std::max<std::size_t>(i, 1) - 1],
                                          next_but_one * changes[std::min(i + 2, column.size())]}) /
                                    (unusual * usual));
  return trust;
}
} // namespace

Misfit::Misfit(const FitProblem &problem, Surrogate &surrogate) : problem_(problem), surrogate_(surrogate)
{
  std::map<const Observable *, double> largest = largest_readings(problem.data);
  double squares = 0;
  for (const std::vector<Datum> &column : by_column(problem.data))
    for (const double trust : trust_in(column, problem.guess)) {
      const Datum &datum = problem.data[weights_.size()];
      trusts_.push_back(trust);
      squares +=
          square(datum.value * weights_.emplace_back(trust / (datum.uncertainty > 0 ? datum.uncertainty
                                                                                    : largest[datum.what])));
    }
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
  if (const double stated = weights_.front() / trusts_.front() * problem_.data.front().uncertainty;
      stated > 0)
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
