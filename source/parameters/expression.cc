#include <imbibe/errors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/parameters/formula_switches.h>
#include <imbibe/parameters/formula_traps.h>
#include <imbibe/parameters/formula_units.h>
#include <imbibe/point.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <deal.II/base/function_parser.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <regex>

#include <boost/algorithm/string.hpp>

namespace imbibe
{
namespace
{
bool looks_like_measurement(const std::string &text)
{
  const std::optional<Measurement> measurement = split_measurement(text);
  return measurement && std::regex_match(measurement->unit, std::regex(R"([A-Za-z][\w/ ]*)"));
}

/// It takes the fourth variable for its time.
using FormulaParser = dealii::FunctionParser<3>;

double value_of(FormulaParser &parser, const std::array<double, 4> &at)
{
  parser.set_time(at[3]);
  return parser.value({at[0], at[1], at[2]});
}

/// Returns muParser's complaint, if any. It finds faults at the first evaluation, and deal.II prints them.
std::string initialise(FormulaParser &parser, std::string variables, const std::string &formula)
{
  for (std::size_t count = split(variables, ",").size(); count < 4; ++count)
    variables += ",unused_" + std::to_string(count);
  std::string complaint;
  std::streambuf *const errors = std::cerr.rdbuf(nullptr);
  try {
    parser.initialize(variables, formula, {{"pi", pi}}, /* time dependent */ true);
    parser.value({});
  } catch (const dealii::ExceptionBase &error) {
    std::ostringstream info;
    error.print_info(info);
    const std::string text = squeezed(info.str());
    const std::size_t said = text.find("said: ");
    complaint = said == std::string::npos ? text : text.substr(said + 6);
  }
  std::cerr.rdbuf(errors);
  return complaint;
}
} // namespace

Expression::Expression(Settings &settings, const std::string &path, const std::string &variables)
    : path_(path), variables_(variables), range_(settings.pattern(path).range)
{
  std::string text = settings.text(path);
  if (const auto measurement = split_measurement(text); measurement && parse_unit(measurement->unit)) {
    constant_ = settings.number(path);
    return;
  }
  const bool is_of_place = variables.find(',') != std::string::npos;
  if (const std::string opening = "steps(";
      !is_of_place && text.rfind(opening, 0) == 0 && text.back() == ')') {
    read_steps(settings, text.substr(opening.size(), text.size() - opening.size() - 1));
    return;
  }
  if (text.size() > 10'000)
    settings.reject(path, "is longer than the limit of 10000 characters");
  text = without_units(text, settings, path, is_of_place ? "m" : "s");
  if (const std::string trap = find_trap(text); !trap.empty())
    settings.reject(path, trap);

  // Directly before a name, && would be read as deal.II's own operator &.
  const std::string spaced = without_remainders(std::regex_replace(text, std::regex(R"(&&|\|\|)"), " $& "));
  const auto parser = std::make_shared<FormulaParser>();
  if (const std::string complaint = initialise(*parser, variables, spaced); !complaint.empty()) {
    const std::string advice = advice_on_syntax(text);
    if (advice.empty() && looks_like_measurement(text))
      settings.number(path); // says what is wrong with the unit
    settings.reject(path, "must be a number with a known unit, or a formula in " + variables + ": " +
                              (advice.empty() ? complaint : advice));
  }
  text_ = spaced;
  formula_ = [parser](const Values &at) { return value_of(*parser, at); };
  if (const std::string switches = is_of_place ? "" : switches_of(spaced); !switches.empty())
    if (const auto own = std::make_shared<FormulaParser>(); initialise(*own, variables, switches).empty())
      switches_ = [own](double first) { return value_of(*own, {first}); };
}

void Expression::read_steps(const Settings &settings, const std::string &list)
{
  const std::vector<std::string> items = split(list, ",");
  std::vector<double> values;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const std::optional<Measurement> item = split_measurement(items[i]);
    const std::optional<Unit> unit = item ? parse_unit(item->unit) : std::nullopt;
    const char *const wanted = i % 2 == 0 ? "s" : settings.pattern(path_).quantity.unit;
    if (!unit ||
        (!item->unit.empty() && (!settings.allows_units() || unit->powers != parse_unit(wanted)->powers)))
      settings.reject(path_, "has " + in_quotes(items[i]) + " where a " + (i % 2 == 0 ? "time" : "value") +
                                 " belongs");
    (i % 2 == 0 ? step_times_ : values).push_back(item->number * unit->factor);
  }
  if (values.size() != step_times_.size() ||
      std::adjacent_find(step_times_.begin(), step_times_.end(), std::greater_equal<>()) != step_times_.end())
    settings.reject(path_, "must list pairs of a time and a value, and the times must rise");
  if (!std::all_of(values.begin(), values.end(), [&](double value) { return range_.contains(value); }))
    settings.reject(path_, "must have values" + range_.describe());
  step_times_.erase(step_times_.begin()); // The first value holds from the start.
  constant_ = values.front();
  if (values.size() > 1)
    formula_ = [times = step_times_, values](const Values &at) {
      return values[std::upper_bound(times.begin(), times.end(), at[0]) - times.begin()];
    };
}

std::string steps_formula(const std::vector<std::pair<double, double>> &steps)
{
  std::string list;
  for (std::size_t i = 0; i < steps.size(); ++i)
    if (i == 0 || steps[i].second != steps[i - 1].second)
      list += (i == 0 ? "" : ", ") + to_text(steps[i].first, 15) + ", " + to_text(steps[i].second, 15);
  return "steps(" + list + ")";
}

bool Expression::switches_between(double first, double second) const
{
  if (!switches_)
    return std::upper_bound(step_times_.begin(), step_times_.end(), first) !=
           std::upper_bound(step_times_.begin(), step_times_.end(), second);
  const double before = switches_(first);
  const double after = switches_(second);
  return before != after && !(std::isnan(before) && std::isnan(after));
}

/// Each switch is found to the last digit, so the result does not depend on where the search began.
double Expression::next_jump(double after) const
{
  if (!switches_) {
    const auto next = std::upper_bound(step_times_.begin(), step_times_.end(), after);
    return next == step_times_.end() ? Range::unbounded : *next;
  }
  constexpr double nearest = 1e-15;
  constexpr double furthest = 1e15;
  constexpr double growth = 1.05;
  constexpr int most_kinks = 100; // Past so many, a needless landing is the cheaper.
  for (int kinks = 0; kinks < most_kinks; ++kinks) {
    double low = after;
    double gap = std::max(nearest, 1e-12 * after);
    for (; !switches_between(after, after + gap); gap *= growth) {
      low = after + gap;
      if (gap > furthest)
        return Range::unbounded;
    }
    double high = after + gap;
    for (double middle = 0; middle = (low + high) / 2, low < middle && middle < high;)
      (switches_between(after, middle) ? high : low) = middle;
    const auto rise = [&](double share) {
      return std::abs(formula_({(1 + share) * high}) - formula_({(1 - share) * high}));
    };
    if (high > nearest && rise(1e-12) > rise(1e-8) / 2 && rise(1e-12) > 1e-9 * std::abs(formula_({high})))
      return high;
    after = (1 + 1e-12) * high;
  }
  return after;
}

bool Expression::uses(const std::string &variable) const
{
  std::vector<std::string> words;
  boost::split(words, text_, !(boost::is_alnum() || boost::is_any_of("_")));
  return std::find(words.begin(), words.end(), variable) != words.end();
}

double Expression::operator()(double first, double second, double third, double fourth) const
{
  if (!formula_)
    return constant_;
  const Values at{first, second, third, fourth};
  const double value = formula_(at);
  if (std::isfinite(value) && range_.contains(value))
    return value;
  std::string place;
  for (std::size_t i = 0; i < split(variables_, ",").size(); ++i)
    place += (i > 0 ? "," : "") + to_text(at[i]);
  throw StageFailure(path_ + " gives " + to_text(value) + " at " + variables_ + " = " + place +
                     ", but must be a number" + range_.describe());
}
} // namespace imbibe
