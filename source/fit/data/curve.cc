#include <imbibe/errors.h>
#include <imbibe/fit/data/curve.h>
#include <imbibe/fit/vectors.h>
#include <imbibe/parameters/expression.h>
#include <imbibe/tables/clock.h>
#include <imbibe/tables/headings.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{

double number_in(const DataTable &data, const TableRow &row, const ScaledColumn &column)
{
  return column.formula.value_in(row, data.table) * column.factor;
}

double uncertainty_in(const DataTable &data, const TableRow &row, const std::optional<ScaledColumn> &column,
                      double time)
{
  if (!column || (time == 0 && column->formula.has_gap(row)))
    return 0;
  const double uncertainty = number_in(data, row, *column);
  if (uncertainty < 0 || (uncertainty == 0 && time != 0))
    throw InputError(data.table.place(row.line) + ", " + data.table.label(column->index()) +
                     ": an uncertainty must be positive");
  return uncertainty;
}

/// A date or a time of day counts from the first row. A stopwatch does not, nor a clock that starts within a
/// few readings of 0.
std::vector<double> times_of(const DataTable &data, const std::vector<const TableRow *> &rows,
                             std::vector<std::string> &notes)
{
  using Kind = ClockTimes::Kind;
  constexpr double readings_from_zero = 3;
  const std::size_t column = data.time.index();
  const bool has_clock = data.time.formula.is_one_column() && is_clock(rows.front()->cells[column]);
  auto [kind, times] = has_clock ? read_clock(data.table, rows, column) : ClockTimes{Kind::stopwatch, {}};
  for (std::size_t i = times.size(); i < rows.size(); ++i)
    times.push_back(number_in(data, *rows[i], data.time));
  if (const auto late = std::is_sorted_until(times.begin(), times.end());
      late != times.end() && !data.depth) {
    const auto row = rows.begin() + (late - times.begin());
    throw InputError(
        data.table.place(row[0]->line) + ": the times must rise, but " + in_quotes(row[0]->cells[column]) +
        " follows " + in_quotes(row[-1]->cells[column]) +
        (data.identifier ? "" : ". If another curve begins here, name its column in Fit/Identifier"));
  }
  const std::set<double> rising(times.begin(), times.end());
  const double first = *rising.begin();
  const auto next = std::next(rising.begin());
  const bool is_far_from_zero = next != rising.end() && first > readings_from_zero * (*next - first);
  if (kind != Kind::dated && !(is_far_from_zero && (kind == Kind::time_of_day || first >= least_epoch)))
    return times;
  notes.push_back("The times count from the first row's, " +
                  rows[std::find(times.begin(), times.end(), first) - times.begin()]->cells[column]);
  return added(times, -first, Vector(times.size(), 1));
}

/// Of the interval that ends at a row. The first is as long as the second, unless that reaches back past 0.
double interval_start(const std::vector<double> &times, std::size_t row)
{
  const auto [first, next] = std::equal_range(times.begin(), times.end(), times[row]);
  return first != times.begin() ? first[-1] : next != times.end() ? std::max(0., 2 * *first - *next) : 0;
}

/// Of a column that changes within the curve; else empty. A value holds until the next row, or since the row
/// before if the readings are means too. A logger's jitter would cost a step for each row, so neighbours that
/// nearly agree give their mean.
std::string logged_steps(const DataTable &data, const CurveRows &curve, const ScaledColumn &column,
                         double time_offset)
{
  constexpr double jitter = 0.01; // of the largest value
  std::vector<const TableRow *> rows;
  std::copy_if(curve.rows.begin(), curve.rows.end(), std::back_inserter(rows),
               [&](const TableRow *row) { return !data.time.formula.has_gap(*row); });
  std::vector<std::string> notes;
  const std::vector<double> times = rows.empty() ? std::vector<double>() : times_of(data, rows, notes);
  const bool are_means = data.measured.front().what->kind == Observable::Kind::mean_rate ||
                         data.measured.back().what->kind == Observable::Kind::mean_rate;
  std::vector<std::pair<double, double>> logged;
  double largest = 0;
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (!column.formula.has_gap(*rows[i]) && (logged.empty() || times[i] > times[i - 1])) {
      logged.emplace_back((are_means ? (i == 0 ? -1 : times[i - 1]) : times[i]) + time_offset,
                          number_in(data, *rows[i], column));
      largest = std::max(largest, std::abs(logged.back().second));
    }
  if (std::all_of(logged.begin(), logged.end(),
                  [&](const auto &step) { return step.second == logged.front().second; }))
    return "";

  std::vector<std::pair<double, double>> steps;
  double count = 0;
  for (const auto &[time, value] : logged)
    if (steps.empty() || std::abs(value - steps.back().second) > jitter * largest) {
      steps.emplace_back(time, value);
      count = 1;
    } else
      steps.back().second += (value - steps.back().second) / ++count;
  steps.front().first = std::min(0., steps.size() > 1 ? steps[1].first - 1 : 0);
  return steps_formula(steps);
}

/// Those of a profile's rows, rising. Each gets a probe.
std::vector<double> depths_of(const DataTable &data, const CurveRows &curve)
{
  std::set<double> depths;
  for (const TableRow *row : curve.rows)
    if (data.depth && !data.depth->formula.has_gap(*row) &&
        *depths.insert(number_in(data, *row, *data.depth)).first < 0)
      throw InputError(data.table.place(row->line) +
                       ": a depth counts from the fed face, and cannot be negative");
  if (depths.size() > most_probes)
    throw InputError(data.table.name + " has " + std::to_string(depths.size()) +
                     " different depths; the limit is " + std::to_string(most_probes));
  return {depths.begin(), depths.end()};
}

/// Rows with depths may come in any order. Each column's readings are put in that of their depths and times,
/// and what is not read at a depth is kept once for each time.
void place_readings(std::vector<Datum> &readings, const DataTable &data, const CurveRows &curve)
{
  const std::vector<double> depths = depths_of(data, curve);
  for (Datum &datum : readings)
    if (datum.what->is_profile()) {
      datum.depth = number_in(data, *datum.row, *data.depth);
      datum.probed = &observable(
          datum.what->name + "_" +
          std::to_string(std::upper_bound(depths.begin(), depths.end(), datum.depth) - depths.begin()));
    }
  const auto key = [](const Datum &datum) { return std::tuple(datum.what, datum.depth, datum.time); };
  std::stable_sort(readings.begin(), readings.end(),
                   [&](const Datum &a, const Datum &b) { return key(a) < key(b); });
  readings.erase(std::unique(readings.begin(), readings.end(),
                             [&](const Datum &a, const Datum &b) {
                               return !a.what->is_profile() && key(a) == key(b) && a.value == b.value;
                             }),
                 readings.end());
}

/// As spreadsheets head a row below the others.
bool sums_up(const CurveRows &curve)
{
  const std::string name = plain_name(curve.name);
  return has_word_among(name, {"total", "totals", "subtotal", "sum", "summe", "gesamt", "mean", "average",
                               "avg", "median", "min", "max", "sd", "stdev", "count"});
}

bool says_drop_is_gone(const Datum &datum, const Case &input)
{
  const double capacity = input.stops.capacity * input.scales.liquid_volume();
  return std::isfinite(capacity) &&
         ((datum.what->name == "drop_volume" && datum.value == 0) ||
          (datum.what->name == "absorbed_volume" && datum.value > (1 - 1e-6) * capacity &&
           datum.value < (1 + 1e-3) * capacity));
}
} // namespace

double last_time(const std::vector<Datum> &data)
{
  double last = 0;
  for (const Datum &datum : data)
    last = std::max(last, datum.what->kind == Observable::Kind::event ? datum.value : datum.time);
  return last;
}

std::map<const Observable *, double> largest_readings(const std::vector<Datum> &data)
{
  std::map<const Observable *, double> largest;
  for (const Datum &datum : data)
    largest[datum.what] = std::max(largest[datum.what], std::abs(datum.value));
  return largest;
}

std::vector<CurveRows> split_into_curves(DataTable &data)
{
  std::vector<CurveRows> curves;
  std::map<std::string, std::size_t> places;
  std::string name;
  for (const TableRow &row : data.table.rows) {
    // A spreadsheet often names a curve in its first row only.
    if (data.identifier && !row.cells[*data.identifier].empty())
      name = row.cells[*data.identifier];
    if (data.identifier && name.empty())
      throw InputError(data.table.place(row.line) + ": " + data.table.label(*data.identifier) + " is empty");
    if (places.try_emplace(name, curves.size()).second)
      curves.push_back({name, {}});
    curves[places[name]].rows.push_back(&row);
  }
  // A curve of means has rows that follow one another.
  const auto is_summary = [&](const CurveRows &curve) {
    return sums_up(curve) && (curve.rows.size() == 1 || curve.rows[1] != curve.rows[0] + 1);
  };
  for (const CurveRows &curve : curves)
    if (is_summary(curve))
      data.table.warnings.push_back(data.table.place(curve.rows.front()->line) + ": " +
                                    in_quotes(curve.name) + " is skipped, as summing up the other rows");
  curves.erase(std::remove_if(curves.begin(), curves.end(), is_summary), curves.end());
  if (curves.empty())
    throw InputError(data.table.name + " has only rows that sum up others");
  return curves;
}

Readings read_curve(const DataTable &data, const CurveRows &curve, const Scales &scales)
{
  const auto has_reading = [&](const TableRow *row) {
    return std::any_of(data.measured.begin(), data.measured.end(),
                       [&](const MeasuredColumn &column) { return !column.values.formula.has_gap(*row); });
  };
  // A row without a reading may still tell when the clock started, or an interval.
  std::vector<const TableRow *> rows;
  std::copy_if(curve.rows.begin(), curve.rows.end(), std::back_inserter(rows), [&](const TableRow *row) {
    return has_reading(row) || is_clock(row->cells[data.time.index()]);
  });
  Readings found;
  if (const auto lacking = std::find_if_not(curve.rows.begin(), curve.rows.end(), has_reading);
      lacking != curve.rows.end())
    found.notes.push_back(
        "Rows without a reading are skipped: " +
        std::to_string(curve.rows.size() - std::count_if(curve.rows.begin(), curve.rows.end(), has_reading)) +
        ", from row " + std::to_string((*lacking)->line) + " on");
  if (rows.empty())
    return found;
  const std::vector<double> times = times_of(data, rows, found.notes);

  for (const auto &[what, values, errors, is_weighed] : data.measured)
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const TableRow &row = *rows[i];
      if (values.formula.has_gap(row))
        continue;
      const double divisor = !is_weighed ? 1 : what->is_head() ? scales.weight() : scales.density;
      const double value = number_in(data, row, values) / divisor;
      if (what->kind == Observable::Kind::event &&
          (value <= 0 || (!found.data.empty() && found.data.back().what == what)))
        continue;
      found.data.push_back({what, times[i], value, uncertainty_in(data, row, errors, times[i]) / divisor,
                            uncertainty_in(data, row, data.time_errors, times[i]),
                            data.depth ? 0 : interval_start(times, i), &row});
    }
  if (data.depth)
    place_readings(found.data, data, curve);
  return found;
}

std::vector<std::vector<Datum>> by_column(const std::vector<Datum> &data)
{
  std::vector<std::vector<Datum>> columns;
  for (const Datum &datum : data)
    (columns.empty() || columns.back().front().what != datum.what ? columns.emplace_back() : columns.back())
        .push_back(datum);
  return columns;
}

std::map<std::string, std::string> settings_of(const DataTable &data, const CurveRows &curve,
                                               const Settings &settings, double time_offset)
{
  std::map<std::string, std::string> values;
  for (const double depth : depths_of(data, curve))
    values["Probes/Depths"] += (values["Probes/Depths"].empty() ? "" : ", ") + to_text(depth, 15);
  for (const auto &[path, column] : data.settings)
    if (const std::string steps =
            path.rfind("Reservoir/", 0) == 0 && settings.pattern(path).kind == Pattern::Kind::expression
                ? logged_steps(data, curve, column, time_offset)
                : "";
        !steps.empty())
      values[path] = steps;
    else
      values[path] = to_text(column.factor * column.formula.constant_in(curve.rows, data.table), 15) + " " +
                     (column.has_unit ? settings.pattern(path).quantity.unit : "");
  return values;
}

std::vector<Datum> informative(std::vector<Datum> data, const Case &input, bool keeps_start)
{
  const bool has_uncertainties =
      std::any_of(data.begin(), data.end(), [](const Datum &datum) { return datum.uncertainty > 0; });
  const auto tells_nothing = [&](const Datum &datum) {
    return datum.what->kind != Observable::Kind::event && datum.time <= 0 &&
           (!keeps_start || datum.what->kind == Observable::Kind::mean_rate ||
            (has_uncertainties && datum.uncertainty == 0));
  };
  data.erase(std::remove_if(data.begin(), data.end(), tells_nothing), data.end());
  if (data.size() == 1 && says_drop_is_gone(data.front(), input)) {
    const Datum &last = data.front();
    // What a drop has lost goes about as the root of the time.
    const double by_volume =
        2 * last.time * last.uncertainty / (input.stops.capacity * input.scales.liquid_volume());
    return {{&observable("penetration_time"), last.time, last.time,
             std::hypot(last.time_uncertainty, by_volume)}};
  }
  if (std::any_of(data.begin(), data.end(), [](const Datum &datum) { return datum.time_uncertainty > 0; }))
    throw InputError(
        "Fit/Data gives uncertainties of the times, which only a lone penetration time may have. "
        "Give those of the measured column");
  return data;
}
} // namespace imbibe
