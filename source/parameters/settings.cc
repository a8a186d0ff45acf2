#include <imbibe/errors.h>
#include <imbibe/parameters/settings.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace imbibe
{
namespace
{

/// Fewer than a double has, so that the rounding of a unit's factor does not show.
constexpr int meaningful_digits = 14;

bool is_digits(const std::string &text)
{
  return !text.empty() && text.find_first_not_of("0123456789") == std::string::npos;
}

/// Whether the comma at this place could be the decimal mark of a number such as 0,5.
bool could_be_decimal(const std::string &text, std::size_t comma)
{
  const std::size_t start = text.find_last_of(" ,;+-", comma - 1) + 1;
  const std::size_t end = text.find_first_not_of("0123456789", comma + 1);
  return comma > 0 && is_digits(text.substr(start, comma - start)) &&
         is_digits(text.substr(comma + 1, end - comma - 1)) && (end == std::string::npos || text[end] != '.');
}

/// Of such lists only one like 1,2,3 is beyond doubt: three or more rising numbers, and no other separator.
bool has_decimal_comma(const std::string &list)
{
  bool suspect = false;
  for (std::size_t at = list.find(','); at != std::string::npos; at = list.find(',', at + 1))
    suspect = suspect || could_be_decimal(list, at);
  if (!suspect)
    return false;
  const std::vector<std::string> items = split(list, ",");
  const auto out_of_order = [](const std::string &a, const std::string &b) {
    return !to_number(a) || !to_number(b) || *to_number(a) >= *to_number(b) || (is_digits(b) && b[0] == '0');
  };
  return items.size() < 3 || list.find_first_of(" ;") != std::string::npos ||
         std::adjacent_find(items.begin(), items.end(), out_of_order) != items.end();
}

std::string match(const std::string &typed, const std::vector<std::string> &names)
{
  const auto found = std::find_if(names.begin(), names.end(),
                                  [&](const std::string &name) { return folded(name) == folded(typed); });
  return found == names.end() ? "" : *found;
}
} // namespace

Settings::Settings(const Parameters &parameters)
{
  for (const Parameter &parameter : parameters)
    entries_.push_back({parameter, parameter.default_value, {}});
}

const Settings::Entry &Settings::entry(const std::string &path) const
{
  for (const Entry &candidate : entries_)
    if (candidate.parameter.path == path)
      return candidate;
  throw std::logic_error("the parameter " + path + " is not declared");
}

Settings::Entry &Settings::entry(const std::string &path)
{
  return const_cast<Entry &>(std::as_const(*this).entry(path));
}

std::string Settings::find_path(const std::string &typed, const Origin &origin) const
{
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

void Settings::set(const std::string &typed_path, const std::string &value, const Origin &origin)
{
  Entry &target = entry(find_path(typed_path, origin));
  target.value = target.parameter.pattern.kind == Pattern::Kind::path ? value : squeezed(value);
  target.origin = origin;
  target.is_set = true;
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

double Settings::parse_number(const std::string &path, const std::string &text) const
{
  const Pattern &pattern = entry(path).parameter.pattern;
  const std::optional<Measurement> measurement = split_measurement(text);
  if (text.find(',') != std::string::npos)
    reject(path, decimal_comma_advice);
  if (!measurement)
    reject(path, "must be " + pattern.describe());

  double number = measurement->number;
  if (!measurement->unit.empty()) {
    const std::optional<Unit> unit = parse_unit(measurement->unit);
    const Unit wanted = *parse_unit(pattern.quantity.unit);
    if (!unit)
      reject(path,
             "has the unknown unit " + in_quotes(measurement->unit) + "; it must be " + pattern.describe());
    if (unit->powers != wanted.powers)
      reject(path, "has a unit of the wrong dimension; it must be " + pattern.describe());
    if (!units_allowed_ && pattern.quantity.is_scaled)
      reject(path, "has a unit, which needs Units = SI");
    number *= unit->factor;
  }
  if (!std::isfinite(number) || !pattern.range.contains(number))
    reject(path, "must be " + pattern.describe());
  return number;
}

void Settings::require(const std::string &path, const std::string &circumstance) const
{
  if (!is_set(path))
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
  if (has_decimal_comma(list))
    reject(path,
           std::string(decimal_comma_advice) + ", or put a space after each comma that separates numbers");
  std::vector<double> values;
  std::set<bool> carries_unit;
  for (const std::string &item : split(list, ",;"))
    if (!item.empty()) {
      values.push_back(parse_number(path, item));
      if (values.back() != 0)
        carries_unit.insert(!to_number(item));
    }
  if (carries_unit.size() > 1)
    reject(path, "must give a unit with every number, or with none");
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

void Settings::reject(const std::string &path, const std::string &problem) const
{
  const Entry &source = entry(path);
  const std::string place = source.is_set ? source.origin.place + ": " : "";
  const std::string value =
      source.value.empty() ? "" : " = " + in_quotes(source.value) + (source.is_set ? "" : " (the default)");
  throw InputError(place + path + value + " " + problem);
}

void Settings::reject_unread() const
{
  for (const Entry &candidate : entries_)
    if (candidate.is_set && !candidate.was_read)
      reject(candidate.parameter.path,
             "would be ignored, so remove it: it applies only when " + candidate.parameter.condition);
}
} // namespace imbibe
