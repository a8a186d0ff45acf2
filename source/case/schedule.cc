#include <imbibe/case/parts.h>
#include <imbibe/errors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/same_time.h>
#include <imbibe/tables/declared_table.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

#include <numeric>

namespace imbibe
{
namespace
{
constexpr const char *schedule_path = "Reservoir/Schedule";
constexpr const char *schedule_content =
    "time, and of head, pressure, flow rate, radius, rain rate, evaporation or concentration";
constexpr std::size_t most_events = 1'000'000;
/// A parameter, and its column's names.
struct Scheduled
{
  std::string path;
  std::vector<std::string> names;
  bool pauses = false; ///< Whether it is 0 outside the events, unless it is set.
};

const std::array<Scheduled, 7> scheduled{
    {{"Reservoir/Head", {"head"}},
     {"Reservoir/Pressure", {"pressure"}},
     {"Reservoir/Flow rate", {"flow_rate"}, true},
     {"Reservoir/Radius", {"radius"}},
     {"Reservoir/Rain rate", {"rain_rate", "rain", "rainfall", "precipitation"}, true},
     {"Medium/Evaporation", {"evaporation", "potential_evaporation"}},
     {"Solute/Concentration", {"concentration"}, true}}};

using Times = std::vector<double>;
using Steps = std::vector<std::pair<double, double>>;

std::vector<ColumnKind> schedule_columns(const Settings &settings)
{
  std::vector<ColumnKind> kinds{
      {{"time", "t", "start", "start_time", "begin", "from", "on", "timestamp", "datetime", "date_time",
        "date"},
       quantity::time,
       not_negative,
       true},
      {{"end", "end_time", "stop", "stop_time", "until", "to", "off"}, quantity::time, not_negative, true},
      {{"duration"}, quantity::time, positive}};
  for (const Scheduled &one : scheduled) {
    const Pattern &pattern = settings.pattern(one.path);
    kinds.push_back({one.names, pattern.quantity, pattern.range, false, true});
  }
  return kinds;
}

/// Each row's. Without ends a value holds until the next row.
struct Events
{
  Times starts;
  Times ends = {};
};

Events read_events(DeclaredTable &table)
{
  if (table.has("duration") && !table.has("time") && !table.has("end")) { // One follows the other.
    const Times durations = table.read("duration");
    Events events{Times(durations.size()), durations};
    std::partial_sum(durations.begin(), durations.end(), events.ends.begin());
    std::copy(events.ends.begin(), events.ends.end() - 1, events.starts.begin() + 1);
    return events;
  }
  Events events{table.read("time"), table.has("end") ? table.read("end") : Times()};
  if (table.has("duration")) {
    Times ends = table.read("duration");
    for (std::size_t i = 0; i < ends.size(); ++i)
      if (ends[i] += events.starts[i];
          table.has("end") && std::abs(ends[i] - events.ends[i]) > 1e-6 * ends[i])
        throw InputError(table.place(i) + ": " + table.label("duration") + " does not agree with " +
                         table.label("end"));
    events.ends = ends;
  }
  return events;
}

void check_events(const Events &events, const DeclaredTable &table, double period)
{
  const auto &[starts, ends] = events;
  if (ends.empty() && starts.front() != 0)
    throw InputError(table.place(0) +
                     ": the first time must be 0, unless the rows have a duration or an end");
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (i > 0 && starts[i] <= starts[i - 1])
      throw InputError(table.place(i) + ": the times must rise");
    if (!ends.empty() && ends[i] <= starts[i])
      throw InputError(table.place(i) + ": the end must come after the start");
    if (!ends.empty() && i > 0 && !is_reached(ends[i - 1], starts[i]))
      throw InputError(table.place(i) + ": this event begins before the one above has ended");
    if (!is_reached(ends.empty() ? starts[i] : ends[i], period))
      throw InputError(table.place(i) + ": this goes past Reservoir/Period");
  }
}

/// One that says how long or how much would change what the others mean.
void check_unknown_columns(const DeclaredTable &schedule)
{
  const InputTable &table = schedule.table;
  for (const std::size_t column : schedule.unknown_columns())
    if (const TableColumn &own = table.columns[column];
        has_dimension_of(own.unit, quantity::time) || has_dimension_of(own.unit, quantity::volume) ||
        has_word_among(own.name, {"duration", "length", "end", "volume", "amount", "repeat", "repeats",
                                  "period", "every", "interval"}))
      throw InputError(table.name + ": " + table.label(column) +
                       " would change the schedule, but is not read. An event has a time, and a duration or "
                       "an end; Reservoir/Period repeats them. Rename or remove that column");
}

/// A missing value leaves the last one. `between` gives that outside the events, from a time on.
Steps steps_of(const Events &events, const Times &values,
               const std::function<std::optional<double>(double)> &between)
{
  Steps steps;
  const auto pause_at = [&](double time) {
    if (const std::optional<double> value = between(time))
      steps.emplace_back(time, *value);
  };
  if (events.starts.front() > 0)
    pause_at(0);
  double value = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    value = std::isnan(values[i]) ? value : values[i];
    steps.emplace_back(events.starts[i], value);
    if (!events.ends.empty() && (i + 1 == values.size() || !is_reached(events.starts[i + 1], events.ends[i])))
      pause_at(events.ends[i]);
  }
  return steps;
}

/// From a text that steps_formula() wrote; else none.
Steps plain_steps(const std::string &text)
{
  const std::string opening = "steps(";
  Steps steps;
  const std::vector<std::string> items =
      text.rfind(opening, 0) == 0 ? split(text.substr(opening.size(), text.size() - opening.size() - 1), ",")
                                  : std::vector<std::string>();
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    const std::optional<double> time = to_number(items[i]);
    const std::optional<double> value = to_number(items[i + 1]);
    if (!time || !value)
      return {};
    steps.emplace_back(*time, *value);
  }
  return steps;
}
} // namespace

Parameter schedule_parameter()
{
  return {schedule_path, "", Pattern::path(),
          "A table of time, and of head, pressure, flow rate, radius, rain rate, evaporation or "
          "concentration, in place of those parameters. Each value holds until the next, or for the row's "
          "duration or until its end. Relative to the case file that names it."};
}

bool takes_column(const DeclaredTable &table, const std::string &name, Settings &settings)
{
  return table.has(name) && (name != "concentration" || settings.flag("Solute/From tables"));
}

void read_schedule(Settings &settings, TableShelf &shelf, Case &input)
{
  if (!settings.is_set(schedule_path))
    return;
  DeclaredTable table =
      shelf.open(settings, {schedule_path, schedule_content, schedule_columns(settings), most_events});
  const std::string &source = table.table.name;
  Settings reader = settings;
  if (settings.choice("Units") == "SI")
    reader.allow_units();
  const Events events = read_events(table);
  const double period = reader.optional_number("Reservoir/Period").value_or(Range::unbounded);
  check_events(events, table, period);

  bool has_any = false;
  for (const Scheduled &one : scheduled)
    if (const std::string &path = one.path, &name = one.names.front(); takes_column(table, name, settings)) {
      if (settings.is_set(path) && events.ends.empty())
        settings.reject(path, "would be ignored, so remove it: Reservoir/Schedule gives it");
      const auto between = [&](double time) -> std::optional<double> {
        if (settings.is_set(path) || one.pauses)
          return settings.is_set(path) ? reader.number(path) : 0;
        if (!is_reached(std::min(period, reader.number("Time/End time")), time))
          throw InputError(path +
                           " must be set, for the time outside the events of Reservoir/Schedule, from t = " +
                           to_text(time) + " on");
        return std::nullopt;
      };
      const Times values = table.read(name);
      if (std::isnan(values.front()))
        throw InputError(table.place(0) + ", " + table.label(name) + ": the first value is missing");
      settings.set(path, steps_formula(steps_of(events, values, between)), {source, {}});
      has_any = true;
    }
  if (!has_any)
    throw InputError(source + " must be a table of " + schedule_content + "; " +
                     table.table.listed_columns());
  check_unknown_columns(table);
  table.finish();
  input.add_remarks(table.table);
  settings.forget(schedule_path); // The steps now stand in the settings, which repeat the run by themselves.
}

bool comes_from_table(const std::string &path)
{
  return path.rfind("Retention/Table ", 0) == 0 || path.rfind("Retention/Profile ", 0) == 0 ||
         std::any_of(scheduled.begin(), scheduled.end(),
                     [&](const Scheduled &one) { return one.path == path; });
}

void move_long_steps_to_table(Settings &settings, Case &input)
{
  constexpr const char *file_name = "schedule_steps.csv";
  std::string table = "time";
  std::map<double, std::map<std::size_t, double>> rows; // each with its columns' values
  std::size_t width = 0;
  for (const Scheduled &one : scheduled)
    if (const std::string &path = one.path; settings.value(path).size() > longest_steps)
      if (const Steps steps = plain_steps(settings.value(path)); !steps.empty()) {
        for (const auto &step : steps)
          rows[&step == steps.data() ? 0 : std::max(0., step.first)][width] = step.second;
        table += "," + one.names.front();
        settings.forget(path);
        ++width;
      }
  if (width == 0)
    return;
  for (const auto &[time, values] : rows) {
    table += '\n' + to_text(time, 15);
    for (std::size_t column = 0; column < width; ++column)
      table += "," + (values.count(column) > 0 ? to_text(values.at(column), 15) : "");
  }
  input.tables.push_back({"", file_name, table + '\n'});
  settings.set(schedule_path, file_name, {});
  settings.text(schedule_path);
}
} // namespace imbibe
