#include <imbibe/errors.h>
#include <imbibe/fit/data/curve.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
bool is_gap(const std::string &cell)
{
  static const std::set<std::string> gaps{"", "-", "na", "n/a", "#n/a", "nan"};
  return gaps.count(folded(cell)) > 0;
}

double number_in(const DataTable &data, const TableRow &row, const ScaledColumn &column)
{
  return data.table.number(row, column.index) * column.factor;
}

double uncertainty_in(const DataTable &data, const TableRow &row, const std::optional<ScaledColumn> &column,
                      double time)
{
  if (!column || (time == 0 && is_gap(row.cells[column->index])))
    return 0;
  const double uncertainty = number_in(data, row, *column);
  if (uncertainty < 0 || (uncertainty == 0 && time != 0))
    throw InputError(data.table.place(row.line) + ", " + data.table.label(column->index) +
                     ": an uncertainty must be positive");
  return uncertainty;
}

void check_times_rise(const DataTable &data, const std::vector<const TableRow *> &rows)
{
  for (std::size_t i = 1; i < rows.size(); ++i)
    if (const double earlier = number_in(data, *rows[i - 1], data.time);
        number_in(data, *rows[i], data.time) <= earlier)
      throw InputError(
          data.table.place(rows[i]->line) + ": the times must rise, but " +
          in_quotes(rows[i]->cells[data.time.index]) + " follows " +
          in_quotes(rows[i - 1]->cells[data.time.index]) +
          (data.identifier ? "" : ". If another curve begins here, name its column in Fit/Identifier"));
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

std::vector<CurveRows> split_into_curves(const DataTable &data)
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
  return curves;
}

std::vector<Datum> read_curve(const DataTable &data, const CurveRows &curve, double density)
{
  std::vector<const TableRow *> rows;
  std::copy_if(curve.rows.begin(), curve.rows.end(), std::back_inserter(rows), [&](const TableRow *row) {
    return std::any_of(data.measured.begin(), data.measured.end(), [&](const MeasuredColumn &column) {
      return !is_gap(row->cells[column.values.index]);
    });
  });
  check_times_rise(data, rows);

  std::vector<Datum> found;
  for (const auto &[what, values, errors, is_mass] : data.measured)
    for (const TableRow *row : rows) {
      if (is_gap(row->cells[values.index]))
        continue;
      const double time = number_in(data, *row, data.time);
      const double divisor = is_mass ? density : 1;
      const double value = number_in(data, *row, values) / divisor;
      if (what->kind == Observable::Kind::event &&
          (value <= 0 || (!found.empty() && found.back().what == what)))
        continue;
      found.push_back({what, time, value, uncertainty_in(data, *row, errors, time) / divisor,
                       uncertainty_in(data, *row, data.time_errors, time)});
    }
  return found;
}

std::map<std::string, std::string> settings_of(const DataTable &data, const CurveRows &curve)
{
  std::map<std::string, std::string> values;
  for (const SettingColumn &setting : data.settings)
    values[setting.path()] = setting.value_for(curve.rows, data.table);
  return values;
}

std::vector<Datum> informative(std::vector<Datum> data, const Case &input, bool keeps_start)
{
  const bool has_uncertainties =
      std::any_of(data.begin(), data.end(), [](const Datum &datum) { return datum.uncertainty > 0; });
  const auto tells_nothing = [&](const Datum &datum) {
    return datum.what->kind != Observable::Kind::event && datum.time <= 0 &&
           (!keeps_start || (has_uncertainties && datum.uncertainty == 0));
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
