#include <imbibe/fit/inference/profile.h>

namespace imbibe
{
namespace
{
/// An end is open if the data still fit at a hundred times, or a hundredth of, both the best value and the
/// guess.
constexpr double open_beyond = 4.6;
constexpr double others_reach = 12;

constexpr double longest_stride = 1.5;
constexpr double past_bump = 0.5;
constexpr double near_failure = 1. / 16;
constexpr double closeness = 0.02;
constexpr double clearly_better = -0.3;
constexpr double on_bound = 1e-6;
constexpr int most_stations = 25;

struct Station
{
  double distance;
  double excess; ///< The root of the misfit's growth, over what is allowed. Negative if it has fallen.
  Vector point;
};

class Profile
{
public:
  Profile(const Misfit &misfit, const Covariance &covariance, const Vector &best, const Vector &lowest,
          const Vector &pulls, std::size_t coordinate, double side)
      : misfit_(misfit), covariance_(covariance), best_(best), lowest_(lowest), pulls_(pulls),
        residuals_(misfit.residuals(lowest).value()),
        axis_(scaled(side, unit_vector(best.size(), coordinate))),
        heading_(scaled(side, covariance.valley(coordinate)))
  {
    for (std::size_t j = 0; j < best.size(); ++j)
      if (j != coordinate)
        others_.push_back(j);
  }

  /// It starts where the way so far points, so as to need few runs.
  std::optional<Station> go(const Station &from, double distance)
  {
    constexpr double steepest = 3;
    const double stride = distance - from.distance;
    for (double &slope : heading_)
      slope = std::clamp(slope, -steepest, steepest);
    std::optional<Vector> point = misfit_.least(added(from.point, stride, heading_), others_, best_,
                                                others_reach, Vector(best_.size()));
    if (!point)
      point =
          misfit_.least(added(from.point, stride, axis_), others_, best_, others_reach, Vector(best_.size()));
    if (!point)
      return std::nullopt;
    heading_ = scaled(1 / stride, added(*point, -1, from.point));
    return Station{distance, excess_at(*point), *point};
  }

  /// The large residuals of a poor fit hide a gain, which then shows as a share of them.
  bool is_clearly_better(const Station &station) const
  {
    constexpr double poor_fit = 0.02;
    const double best = length(residuals_);
    const double penalty = penalty_at(station.point) - penalty_at(lowest_);
    const double squares = square(length(misfit_.residuals(station.point).value()));
    const double gain = square(best) - squares;
    // What the pull has given up is no news.
    return gain > penalty && (station.excess * std::sqrt(1 - std::max(0., penalty) / gain) < clearly_better ||
                              (best > poor_fit && squares + penalty < square(0.9 * best)));
  }

private:
  double penalty_at(const Vector &point) const
  {
    double sum = 0;
    for (std::size_t j = 0; j < point.size(); ++j)
      sum += square(pulls_[j] * point[j]);
    return sum;
  }

  /// The errors count in the direction in which the prediction has moved.
  double excess_at(const Vector &point) const
  {
    const Vector residuals = misfit_.residuals(point).value();
    const Vector change = added(residuals, -1, residuals_);
    const double growth = dot(residuals, residuals) - dot(residuals_, residuals_);
    if (growth == 0)
      return 0;
    return std::copysign(std::sqrt(std::abs(growth)), growth) /
           covariance_.along(scaled(1 / length(change), change),
                             misfit_.surrogate().lattice_distance(lowest_, point));
  }

  const Misfit &misfit_;
  const Covariance &covariance_;
  const Vector &best_;
  const Vector &lowest_;
  const Vector &pulls_;
  Vector residuals_;
  Vector axis_;
  Vector heading_;
  std::vector<std::size_t> others_;
};

/// Of the way from one to the other.
double share_to_end(const Station &inside, const Station &outside)
{
  return (1 - std::max(inside.excess, 0.)) / (outside.excess - std::max(inside.excess, 0.));
}

double further_than(const Station &inside)
{
  const double linear = inside.distance * (1 / std::max(inside.excess, 0.1) - 1);
  return inside.distance + std::min(longest_stride, std::max(linear, 0.05 * inside.distance));
}

/// The last station that fits, and the end if there is one.
struct Walk
{
  Station inside;
  std::optional<Station> end = {};
  bool is_better = false;
};

/// Outwards from a station that fits, with this distance as the first try.
Walk walk(Profile &profile, Station inside, double distance, double limit)
{
  double failing = Range::unbounded;
  std::optional<Station> outside;
  for (int count = 0; count < most_stations; ++count) {
    const std::optional<Station> station = profile.go(inside, distance);
    if (!station)
      failing = distance;
    else if (profile.is_clearly_better(*station))
      return {*station, std::nullopt, true};
    else if (std::abs(station->excess - 1) < closeness)
      return {inside, station};
    else if (station->excess < 1)
      inside = *station;
    else
      outside = station;

    if (outside && (!station || outside->distance - inside.distance < closeness * outside->distance))
      break;
    if (!outside && (inside.distance >= limit || failing - inside.distance < near_failure))
      break;
    distance = outside ? inside.distance + std::clamp(share_to_end(inside, *outside), 0.1, 0.9) *
                                               (outside->distance - inside.distance)
                       : std::min({limit, further_than(inside), (inside.distance + failing) / 2});
  }
  return {inside, outside};
}
} // namespace

ProfileEnd profile_end(const Misfit &misfit, const Covariance &covariance, const Vector &best,
                       const Vector &lowest, const Vector &guess, const Vector &pulls, std::size_t coordinate,
                       double side)
{
  Profile profile(misfit, covariance, best, lowest, pulls, coordinate, side);
  const double to_bound =
      side * ((side < 0 ? misfit.bounds(coordinate).low : misfit.bounds(coordinate).high) - best[coordinate]);
  if (to_bound < on_bound)
    return {false, false, best, false, true};
  const double limit = std::isfinite(to_bound)
                           ? to_bound
                           : open_beyond + std::max(0., side * (guess[coordinate] - best[coordinate]));
  Walk found =
      walk(profile, {0, 0, best},
           std::min({1., limit, covariance.of_function(unit_vector(best.size(), coordinate))}), limit);
  // Where the runs differ erratically, an end may be a mere bump.
  while (found.end && found.end->distance + past_bump < limit && covariance.is_rough(coordinate)) {
    const std::optional<Station> beyond = profile.go(*found.end, found.end->distance + past_bump);
    if (!beyond || beyond->excess >= 1)
      break;
    found = walk(profile, *beyond, std::min(limit, further_than(*beyond)), limit);
  }
  const bool is_at_bound = !found.end && found.inside.distance >= to_bound;
  return {!found.end && !is_at_bound, !found.end && !found.is_better && found.inside.distance < limit,
          found.end.value_or(found.inside).point, found.is_better, is_at_bound};
}
} // namespace imbibe
