#include <imbibe/errors.h>
#include <imbibe/fit/unknowns.h>
#include <imbibe/parameters/lists.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <regex>

namespace imbibe
{
namespace
{
constexpr const char *unknowns_path = "Fit/Parameters";
constexpr const char *ranges_path = "Fit/Ranges";
constexpr const char *needs_guess = "which needs a first guess: set it in the case";
constexpr int assigned_digits = 10;

struct Mention
{
  std::string path;
  std::optional<std::size_t> entry; ///< From 1.
};

Mention read_mention(const Settings &settings, const std::string &text, const std::string &place)
{
  static const std::regex with_entry(R"((.*[^\s\d(\[/:#])\s*[(\[/:#]?\s*(\d{1,6})\s*[)\]]?)");
  std::smatch parts;
  const bool has_entry = std::regex_match(text, parts, with_entry);
  return {settings.find_path(has_entry ? parts.str(1) : text, {place, {}}),
          has_entry ? std::optional(std::stoul(parts[2])) : std::nullopt};
}

std::vector<Mention> read_mentions(Settings &settings)
{
  settings.require(unknowns_path, "with Fit/Data: it names the parameters to fit");
  std::vector<Mention> mentions;
  for (const std::string &item : list_items(settings.text(unknowns_path)))
    mentions.push_back(read_mention(settings, item, unknowns_path));
  if (mentions.empty())
    settings.reject(unknowns_path, "names no parameter");
  return mentions;
}

[[noreturn]] void refuse(const Settings &settings, const std::string &path, const std::string &problem)
{
  settings.reject(unknowns_path, "names " + path + ", " + problem);
}

void check_usable(const Settings &fit_settings, const Settings &settings, const std::string &path)
{
  static const std::set<std::string> numerical{"Mesh", "Time",       "Output",      "Solver",
                                               "Stop", "Checkpoint", "Verification"};
  const Parameter &parameter = settings.parameter(path);
  const Pattern::Kind kind = parameter.pattern.kind;
  if (kind != Pattern::Kind::number && kind != Pattern::Kind::numbers && kind != Pattern::Kind::expression)
    refuse(fit_settings, path, "which is not a number");
  if (numerical.count(parameter.section()) > 0)
    refuse(fit_settings, path, "which says how to compute, and is no property of the sample");
  if (const std::string given = settings.given_as(parameter.stands_for.empty() ? path : parameter.stands_for);
      given != path && settings.is_set(given))
    refuse(fit_settings, path, "which this case does not use: it gives " + given);
  if (!settings.was_read(path) && !(settings.value(path).empty() && !parameter.stands_for.empty() &&
                                    settings.was_read(parameter.stands_for)))
    refuse(fit_settings, path,
           "which this case does not use" +
               (parameter.condition.empty() ? "" : ": it applies only when " + parameter.condition));
  if (settings.value(path).empty())
    refuse(fit_settings, path, needs_guess);
}

/// Sets the guess, and the unit in which it was typed.
void read_guess(const Settings &fit_settings, Settings &settings, const Mention &mention, Unknown &unknown)
{
  const std::string &path = mention.path;
  const std::vector<std::string> items = list_items(settings.value(path));
  const bool is_list = settings.pattern(path).kind == Pattern::Kind::numbers;
  if (!is_list && mention.entry)
    refuse(fit_settings, path, "which is no list, and so has no entries");
  unknown.entry = mention.entry.value_or(items.size() == 1 ? 1 : 0) - 1;
  if (is_list && unknown.entry >= items.size())
    refuse(fit_settings, path,
           "a list of " + std::to_string(items.size()) + ". Name one of its entries, such as " + path +
               "[1]");
  const std::optional<Measurement> typed =
      split_measurement(is_list ? items[unknown.entry] : settings.value(path));
  if (!typed || !parse_unit(typed->unit))
    refuse(fit_settings, path,
           "whose first guess must be a plain number, not " + in_quotes(settings.value(path)));
  unknown.typed_unit = typed->unit;
  unknown.list = is_list ? settings.numbers(path) : std::vector<double>();
  unknown.guess = is_list ? unknown.list[unknown.entry] : settings.number(path);
  unknown.typed_factor = typed->number != 0 && settings.pattern(path).quantity.head_power != 0
                             ? unknown.guess / typed->number
                             : parse_unit(typed->unit)->factor;
  if (unknown.guess == unknown.range.low || unknown.guess == unknown.range.high)
    refuse(fit_settings, path,
           "whose first guess, " + to_text(unknown.guess) +
               ", is at the end of its range. Set one inside it");
}

/// What the volume offset would be small against; 0 if no column feels it.
double largest_volume(const std::vector<Datum> &data, const Case &guess)
{
  const double area = drawing_area_of(guess);
  double largest = 0;
  for (const auto &[what, reading] : largest_readings(data))
    if (const double share = share_of_volume_offset(*what, area); share != 0)
      largest = std::max(largest, reading / std::abs(share));
  return largest;
}

double typical_size(const Unknown &unknown, const Quantity &quantity, const Case &guess,
                    const std::vector<Datum> &data)
{
  constexpr double small_share = 0.2;
  const std::string name = quantity.name;
  const double scale = unknown.role == Unknown::Role::time_offset     ? small_share * last_time(data)
                       : unknown.role == Unknown::Role::volume_offset ? largest_volume(data, guess)
                       : unknown.path == "Reservoir/Head"             ? guess.scales.head()
                       : name == quantity::pressure.name              ? guess.scales.pressure
                       : name == quantity::length.name                ? guess.scales.length
                       : name == quantity::acceleration.name          ? 9.81
                                                                      : 1;
  return std::max(std::abs(unknown.guess) / 2, small_share * scale);
}

Unknown::Role role_of(const std::string &path, const Settings &settings, const Case &guess)
{
  // The lower layers' permeabilities would stay as they are.
  const bool sets_pace = (path == "Medium/Permeability" || path == "Medium/Conductivity") &&
                         !guess.model.sets_time_scale() &&
                         !settings.is_set(settings.given_as("Layers/Permeabilities"));
  return path == "Fit/Time offset"     ? Unknown::Role::time_offset
         : path == "Fit/Volume offset" ? Unknown::Role::volume_offset
         : sets_pace                   ? Unknown::Role::pace
                                       : Unknown::Role::shape;
}

/// In the run's units. A bare number takes the unit of the other end.
double read_bound(const Settings &fit_settings, const std::string &path, const std::string &text,
                  const std::string &other, const Scales &scales)
{
  Settings holder({{path, "", Pattern::number(any_number, fit_settings.pattern(path).quantity), ""}});
  const std::string unit = to_number(text) ? split_measurement(other).value_or(Measurement()).unit : "";
  holder.set(path, text + " " + unit, {ranges_path, {}});
  holder.set_weight(scales.weight());
  if (scales.si)
    holder.allow_units();
  return holder.number(path);
}

void read_ranges(Settings &settings, const Scales &scales, std::vector<Unknown> &unknowns)
{
  static const std::regex form(R"(\s*(.*\S)\s*[:=]\s*(.*\S)\s*(?:\sto\s|\.\.\.?)\s*(.*\S)\s*)",
                               std::regex::icase);
  for (const std::string &item : list_items(settings.is_set(ranges_path) ? settings.text(ranges_path) : "")) {
    std::smatch parts;
    if (!std::regex_match(item, parts, form))
      settings.reject(ranges_path, "cannot be read at " + in_quotes(item) +
                                       ". An entry reads as in 'Retention/Alpha: 0.01 /cm to 0.2 /cm'");
    const Mention mention = read_mention(settings, parts[1], ranges_path);
    const double low = read_bound(settings, mention.path, parts[2], parts[3], scales);
    const double high = read_bound(settings, mention.path, parts[3], parts[2], scales);
    bool is_used = false;
    for (Unknown &unknown : unknowns)
      if (unknown.path == mention.path && mention.entry.value_or(unknown.entry + 1) == unknown.entry + 1) {
        if (low >= high || unknown.guess < low || unknown.guess > high)
          settings.reject(ranges_path, "must rise, and hold the first guess of " + unknown.label() + ", " +
                                           unknown.in_words(unknown.guess, 6));
        unknown.bounds = {unknown.coordinate_of(low), unknown.coordinate_of(high)};
        is_used = true;
      }
    if (!is_used)
      settings.reject(ranges_path, "bounds " + parts.str(1) + ", which Fit/Parameters does not name");
  }
}
} // namespace

double Unknown::coordinate_of(double value) const
{
  if (value <= range.low || value >= range.high)
    return value <= range.low ? -Range::unbounded : Range::unbounded;
  if (range.low < 0)
    return std::asinh(value / typical) - std::asinh(guess / typical);
  const double to_high = range.high == Range::unbounded ? 1 : (range.high - guess) / (range.high - value);
  return std::log(to_high * (value - range.low) / (guess - range.low));
}

double Unknown::value_at(double coordinate) const
{
  if (range.low < 0)
    return typical * std::sinh(coordinate + std::asinh(guess / typical));
  const double grown = (guess - range.low) * std::exp(coordinate);
  if (range.high == Range::unbounded)
    return range.low + grown;
  return range.low + (range.high - range.low) * grown / (grown + range.high - guess);
}

std::string Unknown::label() const
{
  return names_entry ? path + "[" + std::to_string(entry + 1) + "]" : path;
}

std::string Unknown::in_words(double value, int digits) const
{
  if (typed_unit.empty() || !std::isfinite(value))
    return std::isfinite(value) ? in_fitting_unit(value, si_unit, digits) : to_text(value);
  return to_text(value / typed_factor, digits) + " " + typed_unit;
}

bool is_fitted(Settings &fit_settings, const std::string &path)
{
  const std::vector<Mention> mentions = read_mentions(fit_settings);
  return std::any_of(mentions.begin(), mentions.end(),
                     [&](const Mention &mention) { return mention.path == path; });
}

void require_guesses(Settings &fit_settings, const Settings &case_settings)
{
  for (const Mention &mention : read_mentions(fit_settings))
    if (case_settings.value(mention.path).empty() && case_settings.given_as(mention.path) == mention.path)
      refuse(fit_settings, mention.path, needs_guess);
}

std::vector<Unknown> read_unknowns(Settings &fit_settings, Settings &case_settings, const Case &guess,
                                   const std::vector<Datum> &data)
{
  std::vector<Unknown> unknowns;
  for (const Mention &mention : read_mentions(fit_settings)) {
    Settings &source = mention.path.rfind("Fit/", 0) == 0 ? fit_settings : case_settings;
    check_usable(fit_settings, source, mention.path);
    const Pattern &pattern = source.pattern(mention.path);
    Unknown unknown{mention.path, role_of(mention.path, case_settings, guess), pattern.range};
    unknown.si_unit = guess.scales.si || !pattern.quantity.is_scaled ? pattern.quantity.unit : "";
    unknown.names_entry = mention.entry.has_value();
    read_guess(fit_settings, source, mention, unknown);
    unknown.typical = typical_size(unknown, pattern.quantity, guess, data);
    if (unknown.role == Unknown::Role::volume_offset && largest_volume(data, guess) == 0)
      refuse(fit_settings, mention.path,
             "which applies only to absorbed_volume, infiltration and drop_volume");
    for (const Unknown &other : unknowns)
      if (other.path == unknown.path && other.entry == unknown.entry)
        refuse(fit_settings, unknown.label(), "twice");
    unknowns.push_back(unknown);
  }
  read_ranges(fit_settings, guess.scales, unknowns);
  return unknowns;
}

Assignments assignments_at(const std::vector<Unknown> &unknowns, const Vector &coordinates)
{
  std::map<std::string, std::vector<double>> lists;
  Assignments assignments;
  for (std::size_t j = 0; j < unknowns.size(); ++j) {
    const Unknown &unknown = unknowns[j];
    if (unknown.role == Unknown::Role::time_offset || unknown.role == Unknown::Role::volume_offset)
      continue;
    std::vector<double> &values =
        lists.try_emplace(unknown.path, unknown.list.empty() ? std::vector{0.} : unknown.list).first->second;
    values[unknown.entry] = unknown.value_at(coordinates[j]);
    std::string &text = assignments[unknown.path] = "";
    for (const double value : values)
      text += (text.empty() ? "" : ", ") + (unknown.typed_unit.empty()
                                                ? to_text(value, assigned_digits)
                                                : unknown.in_words(value, assigned_digits));
  }
  return assignments;
}
} // namespace imbibe
