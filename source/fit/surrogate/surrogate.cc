#include <imbibe/errors.h>
#include <imbibe/fit/surrogate/surrogate.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
/// A run on the lattice counts as failed if it takes more steps than this, or, above the least, so many times
/// the work of one at the best point.
constexpr std::size_t most_steps = 1500;
constexpr std::size_t most_steps_in_column = 200'000;
constexpr double least_budget = 1e5;

/// A blend smears a front that passes a probe over the times at which its runs bring it there. A column's
/// runs are cheap enough for a lattice that does not.
constexpr double usual_spacing = 1. / 4;
constexpr double spacing_in_column = 1. / 64;

/// Each level of refinement may multiply a run's steps by this, and its work by the cube.
constexpr double growth_by_level = 3;

/// A run goes this much further than needed, so that it serves for a faster pace too.
constexpr double spare_time = 1.3;

/// A thin film is dear. So no run lands before this share of the data's last time, nor, while the pace is
/// still a guess, before this share of its time scale.
constexpr double earliest_share = 1e-3;

/// On the grid it is dearer still. There a reading below this share of its column's largest, in units of
/// their uncertainties, is left to the first coarse steps. They miss it by about 1e-3 of the largest.
constexpr double small_reading = 0.35;

/// The time of the first reading that a run must resolve.
double first_time(const FitProblem &problem)
{
  std::map<const Observable *, double> at_start; // A probe shows nothing until it moves.
  for (const Datum &datum : problem.data)
    at_start.try_emplace(&datum.source(), datum.what->is_probed() ? datum.value : 0);
  const auto size_of = [&](const Datum &datum) {
    return std::abs(datum.value - at_start[&datum.source()]) /
           (datum.uncertainty > 0 ? datum.uncertainty : 1);
  };
  std::map<const Observable *, double> largest;
  for (const Datum &datum : problem.data)
    largest[datum.what] = std::max(largest[datum.what], size_of(datum));
  const double last = last_time(problem.data) + problem.time_offset;
  double first = last;
  for (const Datum &datum : problem.data)
    if (const double time = datum.time + problem.time_offset;
        time > 0 &&
        (problem.guess.method != Method::grid || size_of(datum) >= small_reading * largest[datum.what]))
      first = std::min(first, std::max(time, earliest_share * last));
  return first;
}

/// Sizes are near powers of the parameters, so the geometric mean is the better one for them.
Vector blended(const std::vector<Vector> &parts, const Vector &weights, bool is_geometric)
{
  Vector mean(parts.front().size(), is_geometric ? 1 : 0);
  for (std::size_t k = 0; k < parts.size(); ++k)
    for (std::size_t i = 0; i < mean.size(); ++i)
      mean[i] = is_geometric ? mean[i] * std::pow(std::max(parts[k][i], 0.), weights[k])
                             : mean[i] + weights[k] * parts[k][i];
  return mean;
}

/// Several runs as one, in the run's units.
struct BlendedRun
{
  template <typename Read>
  Vector mean(const Read &read, bool is_geometric) const
  {
    std::vector<Vector> parts(histories.size());
    std::transform(histories.begin(), histories.end(), parts.begin(),
                   [&](const History *history) { return Vector{read(*history)}; });
    return blended(parts, weights, is_geometric);
  }

  double constant(double History::*member) const
  {
    return mean([&](const History &history) { return history.*member; }, true).front();
  }

  Vector at(const Observable &what, const Vector &times) const
  {
    if (what.kind == Observable::Kind::event)
      return scaled(clock, mean([&](const History &history) { return history.events.at(what.name); }, true));
    if (what.name == "drop_volume")
      return added(Vector(times.size(), constant(&History::capacity)), -1,
                   at(observable("absorbed_volume"), times));
    const Vector on_clock = scaled(1 / clock, times);
    return scaled(what.kind == Observable::Kind::rate ? 1 / clock : 1,
                  mean([&](const History &history) { return history.at(what, on_clock); },
                       what.kind == Observable::Kind::size));
  }

  Vector means(const Observable &what, const Vector &starts, const Vector &ends) const
  {
    const Observable &total = observable(what.per_area != nullptr ? "absorbed_volume" : "infiltration");
    Vector rates = added(at(total, ends), -1, at(total, starts));
    for (std::size_t i = 0; i < rates.size(); ++i)
      rates[i] /= ends[i] - starts[i];
    return rates;
  }

  std::vector<const History *> histories;
  Vector weights;
  double clock;
};

Prediction read_off(const BlendedRun &run, const std::vector<Datum> &data, double time_offset,
                    double volume_offset)
{
  Prediction prediction{{},
                        run.constant(&History::sorptivity) / std::sqrt(run.clock),
                        run.constant(&History::conductivity) / run.clock};
  while (prediction.values.size() < data.size()) {
    const Observable &what = data[prediction.values.size()].source();
    Vector times;
    Vector starts;
    for (std::size_t i = prediction.values.size(); i < data.size() && &data[i].source() == &what; ++i) {
      times.push_back(data[i].time + time_offset);
      starts.push_back(data[i].since + time_offset);
    }
    const double shift = what.kind == Observable::Kind::event
                             ? -time_offset
                             : volume_offset * share_of_volume_offset(what, run.constant(&History::area));
    for (const double value :
         what.kind == Observable::Kind::mean_rate ? run.means(what, starts, times) : run.at(what, times))
      prediction.values.push_back(value + shift);
  }
  return prediction;
}

constexpr const char *on_wrong_method =
    "it runs on the fixed grid, which there does not give what was measured";

/// Why a run cannot predict the data, if it cannot.
std::string fault_of(const History &history, const Goal &goal, const std::vector<Datum> &data)
{
  if (!history.reaches(goal))
    return !history.failure.empty() ? history.failure
           : history.is_over        ? "the drop is gone before the liquid strikes through"
                                    : "it takes too many steps";
  for (const Datum &datum : data)
    if (datum.what->kind != Observable::Kind::event && datum.what->kind != Observable::Kind::mean_rate &&
        datum.what->name != "drop_volume" && history.columns.count(datum.source().name) == 0)
      return on_wrong_method;
  return "";
}

/// The parts of the sorptivity and the conductivity are those of their logarithms.
Prediction correction(const Prediction &from, const Prediction &to)
{
  return {added(to.values, -1, from.values),
          from.sorptivity > 0 ? std::log(to.sorptivity / from.sorptivity) : 0,
          from.conductivity * to.conductivity > 0 ? std::log(to.conductivity / from.conductivity) : 0};
}

Prediction corrected(const Prediction &prediction, double share, const Prediction &correction)
{
  return {added(prediction.values, share, correction.values),
          prediction.sorptivity * std::exp(share * correction.sorptivity),
          prediction.conductivity * std::exp(share * correction.conductivity)};
}
} // namespace

Surrogate::Surrogate(const FitProblem &problem, RunCache &cache)
    : spacing(problem.guess.is_column() ? spacing_in_column : usual_spacing), problem_(problem),
      cache_(cache), lattice_coarsening_(std::max(1 + problem.guess.refinement, 0.)),
      anchor_(problem.unknowns.size()), mesh_correction_{Vector(problem.data.size())},
      blend_correction_(mesh_correction_)
{
  first_landing_ = first_landing_for(clock_of(problem, {}), earliest_share);
}

double Surrogate::first_landing_for(double clock, double least) const
{
  const double last = last_time(problem_.data) + problem_.time_offset;
  const double first = first_time(problem_);
  // With a clock of its own the run lands on the last time. Otherwise all curves should share their landings.
  if (problem_.guess.model.sets_time_scale())
    return last * std::exp2(std::floor(std::log2(first / last)));
  return std::exp2(std::floor(std::log2(std::max(first / clock, least))));
}

/// Kuhn's: it steps along the axes in the order of the point's fractions.
Surrogate::Blend Surrogate::simplex_around(const Vector &coordinates, double size) const
{
  Vector node = coordinates;
  std::vector<std::pair<double, std::size_t>> fractions;
  for (std::size_t j = 0; j < node.size(); ++j)
    if (problem_.unknowns[j].role == Unknown::Role::shape) {
      node[j] = size * std::floor(coordinates[j] / size);
      fractions.emplace_back((coordinates[j] - node[j]) / size, j);
    }
  std::sort(fractions.rbegin(), fractions.rend());
  Blend blend;
  double above = 1;
  for (const auto &[fraction, j] : fractions) {
    if (above > fraction)
      blend.emplace_back(node, above - fraction);
    node[j] += size;
    above = fraction;
  }
  if (above > 0)
    blend.emplace_back(node, above);
  return blend;
}

Assignments Surrogate::assignments_of_run(Vector coordinates) const
{
  for (std::size_t j = 0; j < coordinates.size(); ++j)
    coordinates[j] = problem_.unknowns[j].role == Unknown::Role::shape ? coordinates[j] : 0;
  return assignments_at(problem_.unknowns, coordinates);
}

double Surrogate::clock_at(const Blend &blend, const Vector &coordinates)
{
  double clock = 1;
  for (const auto &[point, weight] : blend) {
    const Assignments assignments = assignments_of_run(point);
    if (clocks_.count(assignments) == 0)
      clocks_.emplace(assignments, clock_of(problem_, assignments));
    clock *= std::pow(clocks_.at(assignments), weight);
  }
  for (std::size_t j = 0; j < coordinates.size(); ++j)
    clock *= problem_.unknowns[j].role == Unknown::Role::pace ? std::exp(-coordinates[j]) : 1;
  return clock;
}

Goal Surrogate::goal_for(double clock, double time_offset) const
{
  Goal goal{0, {}, problem_.guess.is_column() ? most_steps_in_column : most_steps, most_work_};
  for (const Datum &datum : problem_.data)
    if (datum.what->kind == Observable::Kind::event)
      goal.events.push_back(datum.what->name);
    else
      goal.time = std::max(goal.time, (1 - 1e-12) * (datum.time + time_offset) / clock);
  return goal;
}

bool Surrogate::can_afford(const std::vector<ForwardRun> &runs, const Goal &goal) const
{
  return work_left_ > 0 || std::all_of(runs.begin(), runs.end(), [&](const ForwardRun &run) {
           const auto paid = paid_.find({run.assignments, run.first_landing});
           return paid != paid_.end() && paid->second >= goal.time;
         });
}

/// A run that has to go further is made anew.
void Surrogate::pay_for(const std::vector<ForwardRun> &runs, const Goal &goal)
{
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const auto [paid, is_new] = paid_.try_emplace({runs[k].assignments, runs[k].first_landing});
    if (is_new || paid->second < goal.time) {
      paid->second = spare_time * goal.time;
      work_left_ -= last_runs_[k]->work_for(goal);
    }
  }
}

std::optional<Prediction> Surrogate::predict(const Blend &blend, const Vector &coordinates, double coarsening)
{
  BlendedRun run{};
  was_invalid_ = true;
  try {
    last_clock_ = run.clock = clock_at(blend, coordinates);
  } catch (const InputError &error) {
    failure_ = error.what();
    return std::nullopt;
  }
  std::vector<ForwardRun> runs;
  for (const auto &[point, weight] : blend) {
    runs.push_back({assignments_of_run(point), coarsening, first_landing_});
    run.weights.push_back(weight);
  }
  const double time_offset = problem_.offset(Unknown::Role::time_offset, coordinates);
  Goal goal = goal_for(run.clock, time_offset);
  const double growth = std::pow(growth_by_level, std::max(0., lattice_coarsening_ - coarsening));
  goal.most_steps *= static_cast<std::size_t>(growth);
  goal.most_work *= std::pow(growth, 3);
  const bool is_on_lattice = coarsening == lattice_coarsening_;
  if (is_on_lattice && !can_afford(runs, goal)) {
    failure_ = "the search has used up its runs";
    was_invalid_ = false;
    return std::nullopt;
  }
  Goal further = goal;
  further.time *= problem_.guess.model.sets_time_scale() ? 1 : spare_time;
  last_runs_ = run.histories = cache_.fetch(runs, goal, further);
  if (is_on_lattice)
    pay_for(runs, goal);
  for (const History *history : run.histories)
    if (std::string fault = fault_of(*history, goal, problem_.data); !fault.empty()) {
      failure_ = std::move(fault);
      was_invalid_ = history->times.empty();
      return std::nullopt;
    }

  was_invalid_ = false;
  Prediction prediction =
      read_off(run, problem_.data, time_offset, problem_.offset(Unknown::Role::volume_offset, coordinates));
  if (std::isfinite(length(prediction.values)))
    return prediction;
  failure_ = on_wrong_method;
  return std::nullopt;
}

/// Near the edge of what is valid, such as an initial content just below the porosity, a cell is made
/// smaller.
std::optional<Prediction> Surrogate::on_lattice(const Vector &coordinates)
{
  for (const double size : {spacing, spacing / 4, spacing / 16})
    if (auto prediction = predict(simplex_around(coordinates, size), coordinates, lattice_coarsening_);
        prediction || !was_invalid_)
      return prediction;
  return std::nullopt;
}

std::optional<Prediction> Surrogate::at(const Vector &coordinates)
{
  const std::optional<Prediction> blend = on_lattice(coordinates);
  if (!blend)
    return std::nullopt;
  const double nearness = std::exp(-square(2 * lattice_distance(anchor_, coordinates)));
  return corrected(corrected(*blend, 1, mesh_correction_), nearness, blend_correction_);
}

double Surrogate::lattice_distance(const Vector &from, const Vector &to) const
{
  double distance = 0;
  for (std::size_t j = 0; j < from.size(); ++j)
    if (problem_.unknowns[j].role == Unknown::Role::shape)
      distance = std::max(distance, std::abs(to[j] - from[j]) / spacing);
  return distance;
}

void Surrogate::time_from(const Vector &coordinates)
{
  at(coordinates);
  const double before = std::exchange(first_landing_, first_landing_for(last_clock_, 0));
  if (!at(coordinates))
    first_landing_ = before;
}

bool Surrogate::budget_from(const Vector &coordinates)
{
  at(coordinates);
  const Goal goal = goal_for(last_clock_, problem_.offset(Unknown::Role::time_offset, coordinates));
  double work = 0;
  for (const History *run : last_runs_)
    work = std::max(work, run->work_for(goal));
  const double before = std::isfinite(most_work_) ? most_work_ : 0;
  most_work_ = std::max({before, least_budget, budget_ratio * work});
  return most_work_ > 2 * before;
}

bool Surrogate::correct_at(const Vector &coordinates)
{
  const std::optional<Prediction> blend = on_lattice(coordinates);
  const std::optional<Prediction> own = blend ? predict({{coordinates, 1}}, coordinates, 0) : std::nullopt;
  if (!own)
    return false;
  const Prediction coarse = predict({{coordinates, 1}}, coordinates, lattice_coarsening_).value_or(*blend);
  anchor_ = coordinates;
  mesh_correction_ = correction(coarse, *own);
  blend_correction_ = correction(*blend, coarse);
  return true;
}

MeshError Surrogate::mesh_error()
{
  Vector middle = anchor_;
  for (std::size_t j = 0; j < middle.size(); ++j)
    if (problem_.unknowns[j].role == Unknown::Role::shape)
      middle[j] = spacing * (std::floor(middle[j] / spacing) + 0.5);
  const std::optional<Prediction> blend = on_lattice(middle);
  const std::optional<Prediction> single = predict({{middle, 1}}, middle, lattice_coarsening_);

  const std::optional<Prediction> coarse = predict({{anchor_, 1}}, anchor_, 1);
  const Prediction own = predict({{anchor_, 1}}, anchor_, 0).value();
  const History &run = *last_runs_.front();
  return {
      scaled(1 / (std::exp2(run.order) - 1), (coarse ? correction(*coarse, own) : mesh_correction_).values),
      run.least_error, (blend && single ? correction(*blend, *single) : blend_correction_).values};
}
} // namespace imbibe
