#include <imbibe/errors.h>
#include <imbibe/fit/data/data_check.h>
#include <imbibe/fit/inference/alternatives.h>
#include <imbibe/fit/inference/search.h>

namespace imbibe
{
namespace
{
/// No parameter goes much beyond a thousand times its guess, or a thousandth, unless its profile leads there.
constexpr double search_reach = 6.9;

constexpr int most_corrections = 5;
constexpr int most_restarts = 3;

/// What the data leave open is drawn to the first guess, as by a prior with this standard deviation in its
/// coordinate. A parameter whose interval has a smaller half than the second is left alone.
constexpr double prior_width = 1.5;
constexpr double well_fixed = 0.5;

/// However well the runs fit, they are no more exact than this.
constexpr double least_scatter = 1e-4;

/// The work of a search, and of each end of an interval, in runs like the best point's. Each further
/// parameter on the lattice multiplies it.
constexpr double runs_for_search = 40;
constexpr double runs_for_end = 5;
constexpr double runs_per_parameter = 3;

/// Corrections are made on the lattice, halved at most so often.
constexpr int most_halvings = 8;

/// A derived quantity's interval is open where points that fit differ from the best by this factor.
constexpr double open_factor = 5;

Estimate estimate_of(double value, std::optional<double> low, std::optional<double> high, const Range &range)
{
  return {value, low.value_or(range.low < 0 ? -Range::unbounded : 0), high.value_or(Range::unbounded), !low,
          !high};
}

class Search
{
public:
  Search(const FitProblem &problem, RunCache &cache, Vector &best)
      : problem_(problem), surrogate_(problem, cache), misfit_(problem, surrogate_),
        size_(problem.unknowns.size()), best_(best = Vector(size_)), pulls_(size_), all_(size_)
  {
    std::iota(all_.begin(), all_.end(), 0);
  }

  FitResult result()
  {
    find_pace();
    const Vector guess = centre_ = best_;
    for (int restart = 0;; ++restart) {
      const Covariance covariance = settle();
      const std::vector<ProfileEnd> ends = profile(covariance, guess, restart < most_restarts);
      if (!ends.back().is_better || restart == most_restarts)
        return summary(covariance, ends);
      centre_ = best_ = ends.back().point;
    }
  }

private:
  /// One run serves for every pace, so a guess may be far off. Slower ones are tried first, since a drop that
  /// is gone before the first reading gives no slope.
  void find_pace()
  {
    constexpr int halvings = 40;
    if (const std::optional<Prediction> first = surrogate_.at(best_))
      check_magnitudes(problem_, first->values);
    std::vector<std::size_t> pace;
    std::copy_if(all_.begin(), all_.end(), std::back_inserter(pace),
                 [&](std::size_t j) { return problem_.unknowns[j].role == Unknown::Role::pace; });
    double least = Range::unbounded;
    Vector point(size_);
    for (int i = 0; i <= (pace.empty() ? 0 : halvings); ++i) {
      for (const std::size_t j : pace)
        point[j] = std::max(-i * std::log(2), misfit_.bounds(j).low);
      if (const std::optional<Vector> residuals = misfit_.residuals(point);
          residuals && length(*residuals) < least) {
        least = length(*residuals);
        best_ = point;
      }
    }
    if (!std::isfinite(least))
      throw RunFailure("the first guess cannot be run: " + surrogate_.failure());
    best_ = misfit_.least(best_, pace, best_, Range::unbounded, pulls_).value();
    surrogate_.time_from(best_);
    surrogate_.budget_from(best_);
  }

  void allow_runs(double count)
  {
    const auto n_shapes =
        std::count_if(problem_.unknowns.begin(), problem_.unknowns.end(),
                      [](const Unknown &unknown) { return unknown.role == Unknown::Role::shape; });
    surrogate_.allow_runs(count * std::pow(runs_per_parameter, std::max<double>(0, n_shapes - 1)));
  }

  void minimise() { best_ = misfit_.least(best_, all_, centre_, search_reach, pulls_).value(); }

  /// The pull slackens as the residuals shrink. The search may end where the runs get too dear, so their
  /// budget follows it.
  void descend()
  {
    constexpr int most_rounds = 8;
    constexpr int most_raises = 1;
    double last_pull = Range::unbounded;
    for (int round = 0, raises = 0; round < most_rounds; ++round) {
      const double pull = std::max(misfit_.scatter_at(best_), least_scatter) / prior_width;
      const bool is_raised = round > 0 && raises < most_raises && surrogate_.budget_from(best_);
      raises += is_raised ? 1 : 0;
      if (pull > 0.8 * std::exchange(last_pull, pull) && !is_raised)
        break;
      pulls_.assign(size_, pull);
      minimise();
    }
  }

  void release_well_fixed(const Covariance &covariance)
  {
    for (const std::size_t j : all_)
      pulls_[j] = covariance.of_function(unit_vector(size_, j)) < well_fixed ? 0 : pulls_[j];
  }

  /// The nearest point of a lattice that is finer than the errors. A run there is as good as one at the best
  /// point itself, and may be known already.
  Vector rounded(const Covariance &covariance) const
  {
    Vector point = best_;
    for (const std::size_t j : all_)
      if (problem_.unknowns[j].role == Unknown::Role::shape) {
        const double error = covariance.of_function(unit_vector(size_, j)) / 2;
        const double halvings =
            std::clamp<double>(std::ceil(std::log2(surrogate_.spacing / error)), 0, most_halvings);
        const double step = surrogate_.spacing / std::exp2(halvings);
        point[j] =
            std::clamp(step * std::round(point[j] / step), misfit_.bounds(j).low, misfit_.bounds(j).high);
      }
    return point;
  }

  /// Fits and corrects in turn, until the fit stays where it was corrected.
  Covariance settle()
  {
    constexpr double stayed = 0.25; // of the interval's half
    MeshError mesh{Vector(problem_.data.size()), 0, Vector(problem_.data.size())};
    allow_runs(runs_for_search);
    descend();
    for (int round = 0; round < most_corrections; ++round) {
      allow_runs(runs_for_end);
      const Vector anchor = rounded(Covariance(problem_, misfit_, best_, mesh));
      if (!surrogate_.correct_at(anchor) && round == 0)
        throw RunFailure("the fitted case cannot be run: " + surrogate_.failure());
      mesh = surrogate_.mesh_error();
      release_well_fixed(Covariance(problem_, misfit_, best_, mesh));
      minimise();
      const Covariance covariance(problem_, misfit_, best_, mesh);
      if (std::all_of(all_.begin(), all_.end(), [&](std::size_t j) {
            return std::abs(best_[j] - anchor[j]) <=
                   std::min(stayed * covariance.of_function(unit_vector(size_, j)), 1.);
          }))
        break;
    }
    return {problem_, misfit_, best_, mesh};
  }

  /// The lower and the upper end of each unknown in turn. It may stop at one that has found a better fit.
  std::vector<ProfileEnd> profile(const Covariance &covariance, const Vector &guess, bool may_stop)
  {
    const auto end_of = [&](std::size_t index, const Vector &lowest) {
      allow_runs(runs_for_end);
      return profile_end(misfit_, covariance, best_, lowest, guess, pulls_, index / 2,
                         index % 2 == 0 ? -1 : 1);
    };
    std::vector<ProfileEnd> ends;
    Vector lowest = best_;
    for (std::size_t index = 0; index < 2 * size_; ++index) {
      const ProfileEnd &end = ends.emplace_back(end_of(index, best_));
      if (end.is_better && may_stop)
        return ends;
      if (length(misfit_.residuals(end.point).value()) < length(misfit_.residuals(lowest).value()))
        lowest = end.point;
    }
    // An open end may fit better than the point that the pull has chosen, and the closed ones are then
    // nearer.
    for (std::size_t index = 0; index < ends.size() && lowest != best_; ++index)
      if (!ends[index].is_open && !ends[index].is_at_bound)
        if (ProfileEnd end = end_of(index, lowest); !end.is_open && !end.is_better)
          ends[index] = std::move(end);
    return ends;
  }

  /// The linear interval, widened to take in the ends of the unknowns' own.
  std::optional<Estimate> derived(double Prediction::*quantity, const Covariance &covariance,
                                  const std::vector<ProfileEnd> &ends)
  {
    const Residuals logarithm = [&](const Vector &point) {
      const std::optional<Prediction> prediction = surrogate_.at(point);
      return prediction && (*prediction).*quantity > 0
                 ? std::optional(Vector{std::log((*prediction).*quantity)})
                 : std::nullopt;
    };
    const std::optional<Vector> best = logarithm(best_);
    Vector gradient;
    for (const Vector &column : best ? jacobian(logarithm, best_, *best) : Matrix())
      gradient.push_back(column.front());
    if (length(gradient) < 1e-6)
      return std::nullopt;
    const double linear = covariance.of_function(gradient);
    // With one unknown, its own ends are the answer.
    double high = size_ > 1 ? linear : 0;
    double low = -high;
    for (const ProfileEnd &end : ends) {
      double change = logarithm(end.point).value_or(*best).front() - best->front();
      if (end.is_cut_short && std::abs(change) > 2 * linear) // It might have gone on.
        change *= Range::unbounded;
      low = std::min(low, change);
      high = std::max(high, change);
    }
    const auto end_at = [&](double change) {
      return std::abs(change) < std::log(open_factor) ? std::optional(std::exp(best->front() + change))
                                                      : std::nullopt;
    };
    return estimate_of(std::exp(best->front()), end_at(low), end_at(high), positive);
  }

  /// Under tension it is never the greater.
  void bound_by_conductivity(FitResult &result) const
  {
    for (const std::size_t j : all_)
      if (const Estimate &saturated = result.estimates[j];
          problem_.unknowns[j].path == "Medium/Conductivity" && result.conductivity_at_head &&
          result.conductivity_at_head->high > saturated.high) {
        result.conductivity_at_head->high = saturated.high;
        result.conductivity_at_head->is_open_above = false;
      }
  }

  FitResult summary(const Covariance &covariance, const std::vector<ProfileEnd> &ends)
  {
    FitResult result{best_,
                     {},
                     {},
                     surrogate_.at(best_).value().values,
                     derived(&Prediction::sorptivity, covariance, ends),
                     derived(&Prediction::conductivity, covariance, ends),
                     {}};
    result.is_settled =
        std::none_of(ends.begin(), ends.end(), [](const ProfileEnd &end) { return end.is_better; });
    result.errors_accumulate = covariance.accumulates();
    for (const std::size_t j : all_) {
      const Unknown &unknown = problem_.unknowns[j];
      const ProfileEnd &lower = ends[2 * j];
      const ProfileEnd &upper = ends[2 * j + 1];
      const auto value_at = [&](const ProfileEnd &end) {
        return end.is_open ? std::nullopt : std::optional(unknown.value_at(end.point[j]));
      };
      result.estimates.push_back(
          estimate_of(unknown.value_at(best_[j]), value_at(lower), value_at(upper), unknown.range));
      result.estimates.back().has_bound_below = lower.is_at_bound;
      result.estimates.back().has_bound_above = upper.is_at_bound;
      result.free_directions.push_back(
          added(upper.is_open ? upper.point : best_, -1, lower.is_open ? lower.point : best_));
      for (const ProfileEnd *end : {&lower, &upper})
        if (end->is_cut_short)
          result.untried_beyond.emplace_back(j, unknown.value_at(end->point[j]));
      constexpr double notable_width = 0.01;
      result.is_limited_by_mesh |= !result.estimates.back().is_open() && covariance.is_limited_by_mesh(j) &&
                                   upper.point[j] - lower.point[j] > notable_width;
      Vector &correlations = result.correlations.emplace_back();
      for (const std::size_t other : all_)
        correlations.push_back(covariance.correlation(j, other));
    }
    bound_by_conductivity(result);
    allow_runs(0); // Those of the profiles cover the region.
    result.alternatives = alternatives(misfit_, covariance, best_, ends);
    return result;
  }

  const FitProblem &problem_;
  Surrogate surrogate_;
  Misfit misfit_;
  std::size_t size_;
  Vector &best_;
  Vector pulls_;
  Vector centre_;
  std::vector<std::size_t> all_;
};
} // namespace

FitResult fit_curve(const FitProblem &problem, RunCache &cache, Vector &best)
{
  return Search(problem, cache, best).result();
}
} // namespace imbibe
