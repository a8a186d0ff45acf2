#include <imbibe/errors.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/parameters/settings.h>
#include <imbibe/text/paths.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/join.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace imbibe
{
namespace
{
/// Fewer than a double has, so that the rounding of a unit's factor does not show.
constexpr int meaningful_digits = 14;

std::string match(const std::string &typed, const std::vector<std::string> &names)
{
  const auto found = std::find_if(names.begin(), names.end(),
                                  [&](const std::string &name) { return folded(name) == folded(typed); });
  return found == names.end() ? "" : *found;
}
} // namespace

Settings::Settings(const Parameters &parameters)
{
  const auto places = std::make_shared<std::unordered_map<std::string, std::size_t>>();
  for (const Parameter &parameter : parameters) {
    places->emplace(parameter.path, entries_.size());
    entries_.push_back({parameter, parameter.default_value, {}});
  }
  places_ = places;
}

const Settings::Entry &Settings::entry(const std::string &path) const
{
  if (const auto found = places_->find(path); found != places_->end())
    return entries_[found->second];
  throw std::logic_error("the parameter " + path + " is not declared");
}

Settings::Entry &Settings::entry(const std::string &path)
{
  return const_cast<Entry &>(std::as_const(*this).entry(path));
}

std::string Settings::find_path(const std::string &typed, const Origin &origin) const
{
  if (places_->count(typed) > 0)
    return typed;
  std::vector<std::string> paths;
  std::vector<std::string> misplaced;
  for (const Entry &candidate : entries_) {
    paths.push_back(candidate.parameter.path);
    if (folded(candidate.parameter.name()) == folded(typed.substr(typed.rfind('/') + 1)))
      misplaced.push_back(candidate.parameter.path);
  }
  if (std::string path = match(typed, paths); !path.empty())
    return path;
  throw InputError(origin.place + ": there is no parameter " + in_quotes(typed) + "; the nearest is " +
                   in_quotes(nearest(typed, misplaced.empty() ? paths : misplaced)));
}

std::string Settings::find_section(const std::string &typed, const Origin &origin) const
{
  std::vector<std::string> sections;
  for (const Entry &candidate : entries_)
    if (!candidate.parameter.section().empty())
      sections.push_back(candidate.parameter.section());
  if (std::string section = match(typed, sections); !section.empty())
    return section;
  throw InputError(origin.place + ": there is no subsection " + in_quotes(typed) + "; the nearest is " +
                   in_quotes(nearest(typed, sections)));
}

bool Settings::has_section(const std::string &typed) const
{
  return std::any_of(entries_.begin(), entries_.end(), [&](const Entry &candidate) {
    return !typed.empty() && folded(candidate.parameter.section()) == folded(typed);
  });
}

void Settings::set(const std::string &typed_path, const std::string &value, const Origin &origin)
{
  Entry &target = entry(find_path(typed_path, origin));
  const Pattern::Kind kind = target.parameter.pattern.kind;
  target.value =
      kind == Pattern::Kind::path || kind == Pattern::Kind::text ? value : squeezed(in_plain_signs(value));
  if (const auto is_break = boost::is_any_of("\n\r\v\f");
      std::any_of(target.value.begin(), target.value.end(), is_break)) {
    if (kind == Pattern::Kind::path)
      throw InputError(origin.place + ": " + target.parameter.path +
                       " has a line break, which no case file could repeat");
    std::replace_if(target.value.begin(), target.value.end(), is_break, ' ');
  }
  target.origin = origin;
  target.is_set = !target.value.empty() || !target.parameter.default_value.empty();
}

void Settings::set_listed(const std::string &path, const std::string &value, const Origin &origin)
{
  if (Entry &target = entry(path); value == target.parameter.default_value)
    target.is_listed = true;
  else
    set(path, value, origin);
}

void Settings::forget(const std::string &path)
{
  Entry &target = entry(path);
  target = {target.parameter, target.parameter.default_value, {}};
}

void Settings::assume(const std::string &path, const std::string &value)
{
  if (!is_set(path))
    entry(path).value = value;
}

std::string Settings::given_as(const std::string &path) const
{
  const Entry *given = nullptr;
  for (const Entry &candidate : entries_)
    if (candidate.is_set && (candidate.parameter.path == path || candidate.parameter.stands_for == path)) {
      if (given != nullptr)
        throw InputError(candidate.origin.place + ": " + candidate.parameter.path + " says the same as " +
                         given->parameter.path + " (" + given->origin.place + "), so give only one of them");
      given = &candidate;
    }
  return given == nullptr ? path : given->parameter.path;
}

std::filesystem::path Settings::output_path(const std::string &path)
{
  const std::string typed = text(path);
  try {
    return expanded_path(typed);
  } catch (const InputError &error) {
    reject(path, error.what());
  }
}

std::string Settings::text(const std::string &path)
{
  Entry &source = entry(path);
  source.was_read = true;
  source.meaning = folded(source.value);
  if (source.value.empty() && source.parameter.pattern.kind != Pattern::Kind::numbers)
    reject(path, "needs a value: " + source.parameter.pattern.describe());
  return source.value;
}

std::string Settings::advice_on_unit(const Parameter &parameter, const std::string &unit) const
{
  const auto suits = [](const std::string &text, const Parameter &candidate) {
    const std::optional<Unit> parsed = parse_unit(text);
    return parsed && parsed->powers == parse_unit(candidate.pattern.quantity.unit)->powers;
  };
  std::vector<std::string> spellings = respellings(unit, *parse_unit(parameter.pattern.quantity.unit));
  if (suits(unit + "H2O", parameter))
    spellings = {unit + "H2O"};
  std::string advice = spellings.empty() ? "" : ". Do you mean '" + boost::join(spellings, "' or '") + "'?";

  const std::string &family = parameter.stands_for.empty() ? parameter.path : parameter.stands_for;
  for (const Entry &other : entries_)
    if ((other.parameter.path == family || other.parameter.stands_for == family) &&
        suits(unit, other.parameter))
      advice +=
          (advice.empty() ? ". " : " ") + ("A value in " + unit + " belongs in " + other.parameter.path);
  return advice;
}

double Settings::unit_factor(const std::string &path, const std::string &text) const
{
  const Parameter &parameter = entry(path).parameter;
  const std::optional<Unit> unit = parse_unit(text);
  const auto refuse = [&](const std::string &problem) {
    reject(path, problem + "; it must be " + parameter.pattern.describe() + advice_on_unit(parameter, text));
  };
  if (!unit && text.find_first_not_of("0123456789.eE+-*/^() ") == std::string::npos)
    refuse("is not one number, and no arithmetic is done here");
  if (!unit)
    refuse("has the unknown unit " + in_quotes(text));
  const int head_power = parameter.pattern.quantity.head_power;
  const bool is_pressure =
      head_power != 0 && unit->powers == parse_unit(head_power > 0 ? "Pa" : "/Pa")->powers;
  if (!is_pressure && unit->powers != parse_unit(parameter.pattern.quantity.unit)->powers)
    refuse("has a unit of the wrong dimension");
  if (!units_allowed_ && parameter.pattern.quantity.is_scaled)
    reject(path, "has a unit, which needs Units = SI");
  return unit->factor / std::pow(weight_, is_pressure ? head_power : 0);
}

double Settings::parse_number(const std::string &path, const std::string &text) const
{
  const Pattern &pattern = entry(path).parameter.pattern;
  const std::optional<Measurement> measurement = split_measurement(text);
  if (text.find(',') != std::string::npos)
    reject(path, advice_on_comma(text));
  if (!measurement)
    reject(path, "must be " + pattern.describe());

  double number = measurement->number;
  if (!measurement->unit.empty()) {
    number *= unit_factor(path, measurement->unit);
    // So that 700 ms is the same number as 0.7 s.
    number = to_number(to_text(number, std::numeric_limits<double>::digits10)).value_or(number);
  }
  if (!std::isfinite(number) || !pattern.range.contains(number))
    reject(path, "must be " + pattern.describe());
  return number;
}

void Settings::require(const std::string &path, const std::string &circumstance) const
{
  if (!is_set(path) && !entry(path).is_listed)
    throw InputError(path + " must be set " + circumstance);
}

std::optional<double> Settings::optional_number(const std::string &path)
{
  entry(path).was_read = true;
  return entry(path).value.empty() ? std::nullopt : std::optional(number(path));
}

double Settings::number(const std::string &path)
{
  const double value = parse_number(path, text(path));
  entry(path).meaning = to_text(value, meaningful_digits);
  return value;
}

std::vector<double> Settings::numbers(const std::string &path)
{
  const std::string list = text(path);
  if (const std::string doubt = doubt_about(list); !doubt.empty())
    reject(path, doubt);
  std::vector<double> values;
  for (const std::string &item : list_items(list))
    values.push_back(parse_number(path, item));
  std::string &meaning = entry(path).meaning;
  meaning.clear();
  for (const double value : values)
    meaning += (meaning.empty() ? "" : ", ") + to_text(value, meaningful_digits);
  return values;
}

std::string Settings::choice(const std::string &path)
{
  const Pattern &pattern = entry(path).parameter.pattern;
  std::string name = match(text(path), pattern.choices);
  if (name.empty())
    reject(path, "must be " + pattern.describe());
  return entry(path).meaning = entry(path).value = name;
}

bool Settings::is_word(const std::string &path) const
{
  return !match(value(path), pattern(path).choices).empty();
}

void Settings::reject(const std::string &path, const std::string &problem) const
{
  const Entry &source = entry(is_set(path) ? path : given_as(path));
  const std::string place = source.is_set ? source.origin.place + ": " : "";
  const std::string value =
      source.value.empty() ? "" : " = " + in_quotes(source.value) + (source.is_set ? "" : " (the default)");
  throw InputError(place + source.parameter.path + value + " " + problem);
}

void Settings::reject_unread() const
{
  for (const Entry &candidate : entries_)
    if (candidate.is_set && !candidate.was_read)
      reject(candidate.parameter.path,
             "would be ignored, so remove it: it applies only when " + candidate.parameter.condition);
}
} // namespace imbibe
