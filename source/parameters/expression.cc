#include <imbibe/errors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/parameters/formula_traps.h>
#include <imbibe/point.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <deal.II/base/function_parser.h>

#include <iostream>
#include <memory>
#include <regex>
#include <set>

namespace imbibe
{
namespace
{
bool looks_like_measurement(const std::string &text)
{
  const std::optional<Measurement> measurement = split_measurement(text);
  return measurement && std::regex_match(measurement->unit, std::regex(R"([A-Za-z][\w/ ]*)"));
}

/// Returns muParser's complaint, if any. It finds faults at the first evaluation, and deal.II prints them.
std::string initialise(dealii::FunctionParser<2> &parser, const std::string &variables,
                       const std::string &formula)
{
  std::string complaint;
  std::streambuf *const errors = std::cerr.rdbuf(nullptr);
  try {
    parser.initialize(variables, formula, {{"pi", pi}});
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
  const std::string text = settings.text(path);
  if (const auto measurement = split_measurement(text); measurement && parse_unit(measurement->unit)) {
    constant_ = settings.number(path);
    return;
  }
  if (text.size() > 10'000)
    settings.reject(path, "is longer than the limit of 10000 characters");
  if (const std::string trap = find_trap(text); !trap.empty())
    settings.reject(path, trap);

  // Directly before a name, && would be read as deal.II's own operator &.
  const std::string spaced = std::regex_replace(text, std::regex(R"(&&|\|\|)"), " $& ");
  const auto parser = std::make_shared<dealii::FunctionParser<2>>();
  const bool has_two = variables.find(',') != std::string::npos;
  if (const std::string complaint = initialise(*parser, has_two ? variables : variables + ",unused_", spaced);
      !complaint.empty()) {
    const std::string advice = advice_on_syntax(text);
    if (advice.empty() && looks_like_measurement(text))
      settings.number(path); // says what is wrong with the unit
    settings.reject(path, "must be a number with a known unit, or a formula in " + variables +
                              " without units: " + (advice.empty() ? complaint : advice));
  }
  text_ = text;
  formula_ = [parser](double first, double second) { return parser->value({first, second}); };
}

std::vector<double> Expression::jumps() const
{
  // A product such as 30 * 60 may be the time too.
  static const std::regex product(
      R"((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?( ?\* ?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?)*)");
  std::set<double> found;
  for (std::sregex_iterator match(text_.begin(), text_.end(), product), end; match != end; ++match) {
    double at = 1;
    for (const std::string &factor : split(match->str(), "*"))
      at *= to_number(factor).value_or(0);
    const auto rise = [&](double share) {
      return std::abs(formula_((1 + share) * at, 0) - formula_((1 - share) * at, 0));
    };
    if (at > 0 && rise(1e-12) > rise(1e-8) / 2 && rise(1e-12) > 1e-9 * std::abs(formula_(at, 0)))
      found.insert(at);
  }
  return {found.begin(), found.end()};
}

double Expression::operator()(double first, double second) const
{
  if (!formula_)
    return constant_;
  const double value = formula_(first, second);
  if (!std::isfinite(value) || !range_.contains(value))
    throw StageFailure(path_ + " gives " + to_text(value) + " at " + variables_ + " = " + to_text(first) +
                       (variables_.size() > 1 ? "," + to_text(second) : "") + ", but must be a number" +
                       range_.describe());
  return value;
}
} // namespace imbibe
