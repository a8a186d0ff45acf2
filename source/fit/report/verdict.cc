#include <imbibe/fit/data/screening.h>
#include <imbibe/fit/report/verdict.h>
#include <imbibe/text/text.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr double poor_misfit = 0.05;

/// Of the mean square of the residuals over their stated uncertainties.
constexpr double poor_chi_square = 4;

bool is_a_permeability(const Unknown &unknown)
{
  static const std::set<std::string> paths{"Medium/Conductivity", "Medium/Permeability",
                                           "Layers/Conductivities", "Layers/Permeabilities"};
  return paths.count(unknown.path) > 0;
}

using Wording = std::function<std::string(double value)>;

std::string interval_in_words(const Estimate &estimate, const Wording &words)
{
  if (estimate.is_open_below && estimate.is_open_above)
    return "not fixed by the data";
  if (estimate.is_open())
    return estimate.is_open_below ? "at most " + words(estimate.high) : "at least " + words(estimate.low);
  return words(estimate.value) + " (" + words(estimate.low) + " to " + words(estimate.high) + ")";
}

/// With the digits that tell the ends apart.
int digits_for(const Estimate &estimate)
{
  const double width = (estimate.high - estimate.low) / std::abs(estimate.value);
  return estimate.is_open() ? 3 : static_cast<int>(std::clamp(2 - std::floor(std::log10(width)), 3., 8.));
}

std::string unknown_in_words(const Unknown &unknown, const Estimate &estimate)
{
  return unknown.label() + (estimate.is_open() ? " is " : " = ") +
         interval_in_words(estimate,
                           [&](double value) { return unknown.in_words(value, digits_for(estimate)); });
}

std::string sorptivity_in_words(const Estimate &estimate, bool is_si)
{
  return interval_in_words(estimate, [&](double value) {
    return to_text(value * (is_si ? 1e3 : 1), digits_for(estimate)) + (is_si ? " mm/s^0.5" : "");
  });
}

/// In the unit of a fitted conductivity, if there is one.
std::string conductivity_in_words(const FitProblem &problem, const Estimate &estimate)
{
  const Scales &scales = problem.guess.scales;
  const auto fitted =
      std::find_if(problem.unknowns.begin(), problem.unknowns.end(),
                   [](const Unknown &unknown) { return unknown.path == "Medium/Conductivity"; });
  return "at the head of " +
         scales.in_words(problem.guess.model.reservoir->early_supply().pressure * scales.head(), "m", 3) +
         " is " + interval_in_words(estimate, [&](double value) {
           return fitted != problem.unknowns.end() ? fitted->in_words(value, digits_for(estimate))
                                                   : scales.in_words(value, "m/s", digits_for(estimate));
         });
}

/// Two positive parameters that are free together keep a product of powers.
std::optional<std::string> fixed_product(const FitProblem &problem, const FitResult &result,
                                         const std::vector<std::size_t> &open)
{
  if (open.size() != 2 || !problem.unknowns[open[0]].is_logarithmic() ||
      !problem.unknowns[open[1]].is_logarithmic())
    return std::nullopt;
  const auto power_along = [&](std::size_t j) {
    return -result.free_directions[j][open[0]] / result.free_directions[j][open[1]];
  };
  const double power = power_along(open[0]);
  if (!(std::abs(power_along(open[1]) / power - 1) < 0.1))
    return std::nullopt;
  return problem.unknowns[open[0]].label() + (power > 0 ? " x " : " / ") + problem.unknowns[open[1]].label() +
         (std::abs(std::abs(power) - 1) < 0.05 ? "" : "^" + to_text(std::abs(power), 2));
}

/// What would close the intervals.
std::string advice_on(const FitProblem &problem, const std::vector<std::size_t> &open, bool knows_sorptivity)
{
  const auto is_permeability = [&](std::size_t j) { return is_a_permeability(problem.unknowns[j]); };
  const auto other = std::find_if_not(open.rbegin(), open.rend(), is_permeability);
  if (problem.unknowns.size() == 1)
    return ". Measure for longer, or something that depends on it; or bound it in Fit/Ranges";
  const Unknown &unknown = problem.unknowns[other != open.rend() ? *other : open.back()];
  const bool is_of_soil = unknown.path == "Retention/Alpha" || unknown.path == "Retention/N";
  return std::string(knows_sorptivity && open.size() > 1 &&
                             std::any_of(open.begin(), open.end(), is_permeability)
                         ? ". Only gravity tells permeability from suction, so measure for longer; or"
                         : ". To close them,") +
         " fix " + unknown.label() +
         (is_of_soil ? " from the texture or a retention curve" : " in another way") +
         " and take it out of Fit/Parameters, or bound it in Fit/Ranges";
}

std::optional<std::string> what_is_open(const FitProblem &problem, const FitResult &result)
{
  std::vector<std::size_t> open;
  std::vector<std::string> names;
  for (std::size_t j = 0; j < result.estimates.size(); ++j)
    if (result.estimates[j].is_open()) {
      open.push_back(j);
      names.push_back(problem.unknowns[j].label());
    }
  if (open.empty())
    return std::nullopt;
  constexpr double near = 1.2; // in a coordinate: a factor of about three
  const bool is_near_guess = std::all_of(
      open.begin(), open.end(), [&](std::size_t j) { return std::abs(result.coordinates[j]) < near; });
  std::vector<std::string> fixed;
  if (const std::optional<std::string> product = fixed_product(problem, result, open))
    fixed.push_back(*product);
  const bool knows_sorptivity = result.sorptivity && !result.sorptivity->is_open();
  if (knows_sorptivity)
    fixed.push_back("the sorptivity, " + sorptivity_in_words(*result.sorptivity, problem.guess.scales.si));
  return "the data cannot fix " + boost::join(names, " or ") +
         ". The intervals are open, and of the values that fit, those written are " +
         (is_near_guess ? "near the first guess" : "only one choice, far from the first guess") +
         (fixed.empty() ? "" : ". The data do fix " + boost::join(fixed, ", and ")) +
         advice_on(problem, open, knows_sorptivity);
}

void judge_bounds(const FitProblem &problem, const FitResult &result, Verdict &verdict,
                  std::vector<std::string> &doubts)
{
  for (std::size_t j = 0; j < problem.unknowns.size(); ++j) {
    const Unknown &unknown = problem.unknowns[j];
    const Estimate &estimate = result.estimates[j];
    for (const auto &[has_bound, end, side] : {std::tuple(estimate.has_bound_below, estimate.low, "lower"),
                                               {estimate.has_bound_above, estimate.high, "upper"}}) {
      const std::string bound = std::string(side) + " bound in Fit/Ranges, " + unknown.in_words(end, 4);
      if (has_bound && end == estimate.value)
        verdict.warnings.push_back(doubts.emplace_back(unknown.label() + " ends on its " + bound) +
                                   ". The data would take it further");
      else if (has_bound)
        verdict.warnings.push_back(doubts.emplace_back(unknown.label() + " still fits at its " + bound) +
                                   ". So that end of its interval is not the data's");
    }
  }
}

/// Of the medium's values that are seldom well known, those that the case has but does not fit.
void judge_fixed_values(const FitProblem &problem, Verdict &verdict)
{
  static const std::set<std::string> uncertain{"Conductivity",
                                               "Permeability",
                                               "Alpha",
                                               "N",
                                               "Entry head",
                                               "Pore size index",
                                               "Suction head",
                                               "Capillary pressure",
                                               "Pore radius",
                                               "Porosity",
                                               "Initial content",
                                               "Initial suction head",
                                               "Water table",
                                               "Conductivities",
                                               "Permeabilities",
                                               "Alphas",
                                               "Ns"};
  std::vector<std::string> paths;
  bool has_textures_alpha = false;
  for (const Settings::Entry &entry : problem.as_read->entries())
    if (const std::string &path = entry.parameter.path;
        entry.is_set && uncertain.count(entry.parameter.name()) > 0 &&
        std::none_of(problem.unknowns.begin(), problem.unknowns.end(),
                     [&](const Unknown &unknown) { return unknown.path == path; })) {
      paths.push_back(path);
      has_textures_alpha =
          has_textures_alpha || (path == "Retention/Alpha" && entry.origin.place == "Retention/Texture");
    }
  if (!paths.empty())
    verdict.lines.push_back("The intervals take these as exact: " + boost::join(paths, ", "));
  if (has_textures_alpha)
    verdict.warnings.emplace_back("Retention/Alpha is taken as exact, but is only the texture's mean. A "
                                  "soil's own can change the conductivity severalfold, and no interval "
                                  "includes that. Add it to Fit/Parameters");
}

/// The first of a logger's rates is twice the rate at its time.
void judge_first_rate(const FitProblem &problem, const FitResult &result, Verdict &verdict)
{
  for (std::size_t i = 0; i < problem.data.size(); ++i)
    if (const Datum &datum = problem.data[i]; datum.what->kind == Observable::Kind::rate &&
                                              datum.since == 0 && datum.value > 1.3 * result.fitted[i] &&
                                              result.fitted[i] > 0)
      return verdict.warnings.push_back("the first " + datum.what->name +
                                        " is well above the fit. If each is the mean since the row before, "
                                        "call the column mean_influx in Fit/Columns");
}

double chi_square(const FitProblem &problem, const FitResult &result)
{
  double sum = 0;
  for (std::size_t i = 0; i < problem.data.size(); ++i)
    if (const Datum &datum = problem.data[i]; datum.uncertainty > 0)
      sum += square((datum.value - result.fitted[i]) / datum.uncertainty);
  return sum / static_cast<double>(std::max<std::size_t>(1, problem.data.size() - problem.unknowns.size()));
}

void judge_misfit(const FitProblem &problem, const FitResult &result, Verdict &verdict)
{
  const bool has_uncertainties = problem.data.front().uncertainty > 0;
  const double misfit = relative_misfit(problem, result);
  const std::string share = to_text(100 * misfit, 2) + " % of the largest";
  if (problem.data.size() > problem.unknowns.size())
    verdict.lines.push_back(
        "The " + std::to_string(problem.data.size()) + " readings are missed by " + share +
        (has_uncertainties
             ? "; chi-square per degree of freedom is " + to_text(chi_square(problem, result), 2)
             : "") +
        (result.errors_accumulate ? ". The residuals are correlated, and the intervals allow for that" : ""));
  else if (!has_uncertainties)
    verdict.warnings.emplace_back("a single reading does not show its own error, so the interval holds only "
                                  "the mesh's. State the reading's uncertainty in the table");
  if (misfit > poor_misfit)
    verdict.warnings.push_back("the best fit misses the readings by " + share +
                               ", so its values mean little. Check the data's units, and the model");
  else if (chi_square(problem, result) > poor_chi_square)
    verdict.warnings.emplace_back(
        "the residuals are over twice the stated uncertainties, and the intervals follow the residuals");
}
} // namespace

double relative_misfit(const FitProblem &problem, const FitResult &result)
{
  std::map<const Observable *, double> largest = largest_readings(problem.data);
  // An offset must not make the readings look larger than they are.
  if (const double offset = problem.offset(Unknown::Role::volume_offset, result.coordinates); offset != 0) {
    const double area = drawing_area_of(problem.guess);
    std::vector<Datum> net = problem.data;
    for (Datum &datum : net)
      datum.value -= offset * share_of_volume_offset(*datum.what, area);
    for (const auto &[what, size] : largest_readings(net))
      largest[what] = std::min(largest[what], size);
  }
  double sum = 0;
  for (std::size_t i = 0; i < problem.data.size(); ++i)
    sum += square((problem.data[i].value - result.fitted[i]) / largest.at(problem.data[i].what));
  return std::sqrt(sum / static_cast<double>(problem.data.size()));
}

std::string caveat_on_model(const FitProblem &problem)
{
  const bool applies = !problem.guess.model.soil.has_curves() &&
                       std::any_of(problem.unknowns.begin(), problem.unknowns.end(), is_a_permeability);
  return applies
             ? "this fit assumes a sharp front. Unsaturated flow, as in soils, can raise the conductivity "
               "two to four times while fitting as well, and no interval includes that. See Retention/Type"
             : "";
}

std::string values_in_words(const FitProblem &problem, const Vector &coordinates)
{
  std::vector<std::string> parts;
  for (const Unknown &unknown : problem.unknowns)
    parts.push_back(unknown.label() + " = " +
                    unknown.in_words(unknown.value_at(coordinates[parts.size()]), 3));
  return boost::join(parts, ", ");
}

std::string in_brief(const FitProblem &problem, const FitResult &result)
{
  std::vector<std::string> parts;
  for (std::size_t j = 0; j < problem.unknowns.size(); ++j)
    parts.push_back(unknown_in_words(problem.unknowns[j], result.estimates[j]));
  if (result.sorptivity && what_is_open(problem, result))
    parts.push_back("sorptivity " + sorptivity_in_words(*result.sorptivity, problem.guess.scales.si));
  if (result.conductivity_at_head)
    parts.push_back("the conductivity " + conductivity_in_words(problem, *result.conductivity_at_head));
  parts.push_back(problem.data.size() == 1
                      ? "from a single reading"
                      : "misfit " + to_text(100 * relative_misfit(problem, result), 2) + " %");
  if (std::any_of(result.estimates.begin(), result.estimates.end(), [](const Estimate &estimate) {
        return estimate.has_bound_below || estimate.has_bound_above;
      }))
    parts.emplace_back("limited by Fit/Ranges");
  if (!impossible_shape(problem.data, problem.guess).empty() && !problem.has_offsets)
    parts.emplace_back("no uniform medium gives this shape");
  if (relative_misfit(problem, result) > poor_misfit || !result.is_settled)
    parts.emplace_back("a poor fit");
  return boost::join(parts, "; ");
}

Verdict verdict_on(const FitProblem &problem, const FitResult &result)
{
  const std::vector<Unknown> &unknowns = problem.unknowns;
  Verdict verdict{{"Fitted, with 95 % intervals:"}, {}};
  for (std::size_t j = 0; j < unknowns.size(); ++j)
    verdict.lines.push_back("  " + unknown_in_words(unknowns[j], result.estimates[j]));
  if (result.sorptivity)
    verdict.lines.push_back("  The sorptivity is " +
                            sorptivity_in_words(*result.sorptivity, problem.guess.scales.si));
  if (const Case &guess = problem.guess; result.sorptivity && guess.scales.si &&
                                         guess.model.sample.is_covered &&
                                         !guess.model.reservoir->early_supply().rainfall)
    verdict.lines.push_back(
        "  The absorption coefficient is " + interval_in_words(*result.sorptivity, [&](double value) {
          return to_text(value * guess.scales.density, digits_for(*result.sorptivity)) + " kg/(m^2 s^0.5)";
        }));
  if (result.conductivity_at_head)
    verdict.lines.push_back("  The conductivity " +
                            conductivity_in_words(problem, *result.conductivity_at_head));
  for (std::size_t j = 0; j < unknowns.size(); ++j)
    for (std::size_t other = j + 1; other < unknowns.size(); ++other)
      verdict.lines.push_back("  The correlation of " + unknowns[j].label() + " and " +
                              unknowns[other].label() + " is " + to_text(result.correlations[j][other], 4));
  std::vector<std::string> doubts;
  if (const std::string shape = problem.has_offsets ? "" : impossible_shape(problem.data, problem.guess);
      !shape.empty()) {
    verdict.warnings.push_back(shape);
    doubts.emplace_back("no uniform medium gives the measured curve's shape");
  }
  judge_misfit(problem, result, verdict);
  judge_fixed_values(problem, verdict);
  judge_first_rate(problem, result, verdict);
  judge_bounds(problem, result, verdict, doubts);
  for (const auto &[j, value] : result.untried_beyond)
    verdict.lines.push_back(
        unknowns[j].label() + " still fits at " + unknowns[j].in_words(value, 3) +
        ". Runs beyond that are invalid, fail or take too long, so that end is left open");
  if (!result.is_settled)
    verdict.warnings.emplace_back(
        "the search did not settle: other values fit better. Start again from another guess");
  if (result.is_limited_by_mesh)
    verdict.lines.emplace_back(
        "The mesh's error widens the intervals more than the data's does. Raise Mesh/Refinement "
        "to narrow them");
  if (const std::optional<std::string> open = what_is_open(problem, result))
    verdict.warnings.push_back(*open);
  if (const std::string caveat = caveat_on_model(problem); !caveat.empty())
    verdict.warnings.push_back(caveat);

  for (std::size_t j = 0; j < unknowns.size(); ++j)
    if (result.estimates[j].is_open())
      doubts.push_back(unknown_in_words(unknowns[j], result.estimates[j]));
  if (relative_misfit(problem, result) > poor_misfit || !result.is_settled)
    doubts.push_back("it misses the readings by " + to_text(100 * relative_misfit(problem, result), 2) +
                     " %");
  if (!doubts.empty())
    verdict.caveat =
        "this case comes from a fit that does not fix its values, so a prediction may be far off: " +
        boost::join(doubts, "; ");
  return verdict;
}
} // namespace imbibe
