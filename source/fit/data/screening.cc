#include <imbibe/errors.h>
#include <imbibe/fit/data/screening.h>
#include <imbibe/fit/vectors.h>
#include <imbibe/text/text.h>

#include <regex>

namespace imbibe
{
namespace
{
using Column = std::vector<Datum>;

double median_of(Vector values)
{
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return values.empty() ? 0 : *middle;
}

/// How far a reading usually lies from the line through its neighbours: about one standard deviation.
double scatter_of(const Column &column)
{
  Vector distances;
  for (std::size_t i = 1; i + 1 < column.size(); ++i) {
    const Datum &before = column[i - 1];
    const Datum &after = column[i + 1];
    const double share =
        after.time > before.time ? (column[i].time - before.time) / (after.time - before.time) : 0.5;
    distances.push_back(std::abs(column[i].value - before.value - share * (after.value - before.value)));
  }
  return median_of(distances);
}

std::string in_words(const Datum &datum, const Scales &scales)
{
  return scales.in_words(datum.value, datum.what->quantity.unit);
}

/// A logger's code is far from the readings on either side. A true 99 is not.
void skip_codes(Column &column, const InputTable &table, std::vector<std::string> &notes)
{
  static const std::regex code(
      R"([-+]?(9{2,}|[67]999)([.,][09]*)?|[-+]?9[.,]9+[eE]\+?\d\d|-?3276[78]|65535)");
  constexpr double far = 5;
  const auto may_be_code = [](const Datum &datum) {
    return std::any_of(datum.row->cells.begin(), datum.row->cells.end(), [](const std::string &cell) {
      return cell.find_first_of("935") != std::string::npos && std::regex_match(cell, code);
    });
  };
  Column sound;
  std::remove_copy_if(column.begin(), column.end(), std::back_inserter(sound), may_be_code);
  const double scatter = scatter_of(sound);
  const auto is_code = [&](const Datum &datum) {
    if (sound.size() < 2 || !may_be_code(datum))
      return false;
    const auto after = std::partition_point(sound.begin() + 1, sound.end() - 1,
                                            [&](const Datum &other) { return other.row < datum.row; });
    const auto [low, high] = std::minmax(after[-1].value, after->value);
    const bool is_between = after[-1].row < datum.row && datum.row < after->row;
    // The first reading of a curve or of a rate may be far from the next two.
    const double leeway = far * scatter + (is_between ? high - low : far * (high - low) + std::abs(low));
    return (datum.value < 0 && low > far * scatter && datum.value < -far * scatter) ||
           datum.value < low - leeway || datum.value > high + leeway;
  };
  if (const auto first = std::find_if(column.begin(), column.end(), is_code); first != column.end())
    notes.push_back(table.place(first->row->line) + ": " + first->what->name +
                    " is a code for a missing reading. All such are skipped: " +
                    std::to_string(std::count_if(first, column.end(), is_code)));
  column.erase(std::remove_if(column.begin(), column.end(), is_code), column.end());
}

void check_rises(const Column &column, const Case &guess, const InputTable &table)
{
  const Datum &first = column.front();
  const auto [least, greatest] = std::minmax_element(
      column.begin(), column.end(), [](const Datum &a, const Datum &b) { return a.value < b.value; });
  const double range = greatest->value - least->value;
  const std::string must = first.what->name + " must be the total so far, but goes from ";
  if (column.size() > 2 && first.value - column.back().value > 0.9 * range)
    throw InputError(
        table.name + ": " + must + in_words(first, guess.scales) + " to " +
        in_words(column.back(), guess.scales) +
        ". If it is what the supply holds, subtract it from its first reading in Fit/Columns, as in '" +
        first.what->name + ": 95 - HEADING'");

  // Among few readings the rises are large, and the scatter is mostly the curve's own bend.
  const double scatter = column.size() > 4 ? scatter_of(column) : 0;
  const auto count = static_cast<double>(column.size());
  for (std::size_t i = 1; i < column.size(); ++i) {
    const Datum &before = column[i - 1];
    const double fall = before.value - column[i].value;
    const double by_noise =
        std::max(0.02 * range, std::min(8., count / (fall > before.value / 2 ? 10 : 5)) * scatter);
    if (fall > std::max(by_noise, 4 * std::hypot(before.uncertainty, column[i].uncertainty)) &&
        column[i].time > before.time && (fall > before.value / 4 || (scatter > 0 && fall > 30 * scatter)))
      throw InputError(table.place(column[i].row->line) + ": " + must + in_words(before, guess.scales) +
                       " to " + in_words(column[i], guess.scales) +
                       ". After a refill, add what went before; add up increments; and leave the cell of a "
                       "missing reading empty");
  }
}

/// A goniometer records while the drop is still being dosed.
void check_falls(const Column &column, const Case &guess, const InputTable &table)
{
  const auto fullest = std::max_element(column.begin(), column.end(),
                                        [](const Datum &a, const Datum &b) { return a.value < b.value; });
  const Datum &first = column.front();
  if (fullest->value - first.value >
      std::max({0.15 * fullest->value, column.size() > 4 ? 6 * scatter_of(column) : 0,
                4 * std::hypot(first.uncertainty, fullest->uncertainty)}))
    throw InputError(table.place(fullest->row->line) +
                     ": drop_volume is what is left of the drop, but rises from " +
                     in_words(first, guess.scales) + " to " + in_words(*fullest, guess.scales) +
                     ". Remove the rows from while it was being dosed, and count the time from there");
}

/// The last row before the fastest rise, if nothing rose until then. Uptake is fastest at its start.
const Datum *end_of_lead_in(const Column &column)
{
  constexpr double flat = 0.05; // of that rise
  const Datum *last = nullptr;
  double fastest = 0;
  for (const Datum *datum = column.data(); datum < &column.back(); ++datum)
    if (datum[1].time > datum->time &&
        (datum[1].value - datum->value) > fastest * (datum[1].time - datum->time)) {
      fastest = (datum[1].value - datum->value) / (datum[1].time - datum->time);
      last = datum;
    }
  if (last == nullptr)
    return nullptr;
  // The liquid may have come in the middle of the interval before.
  const double leeway = flat * (last[1].value - last->value);
  const auto is_flat = [&](const Datum &datum) {
    return std::abs(datum.value - column.front().value) <= leeway;
  };
  if (last > column.data() && !is_flat(*last))
    --last;
  const bool is_start = last->time > column.front().time || std::abs(last->value) <= leeway;
  return last->time > 0 && is_start && std::all_of(column.data(), last + 1, is_flat) ? last : nullptr;
}

void start_at(double time, std::vector<Column> &columns)
{
  for (Column &column : columns)
    for (Datum &datum : column) {
      datum.time -= time;
      datum.since -= time;
    }
}

void tare(Column &column, const Case &guess, std::vector<std::string> &notes)
{
  const auto after =
      std::find_if(column.begin(), column.end(), [](const Datum &datum) { return datum.time > 0; });
  if (after == column.begin())
    return;
  // Noise in the first reading would get into all the others.
  const Datum start = after[-1];
  const Column later(after, column.end());
  if (std::abs(start.value) <= 3 * std::max(start.uncertainty, later.size() > 7 ? scatter_of(later) : 0))
    return;
  for (Datum &datum : column)
    datum.value -= start.value;
  notes.push_back(start.what->name + " counts from the reading at time 0, " + in_words(start, guess.scales) +
                  " in row " + std::to_string(start.row->line));
}
} // namespace

void screen(Readings &readings, const Case &guess, const InputTable &table, bool has_offsets, bool fits_clock)
{
  const Reservoir &reservoir = *guess.model.reservoir;
  std::vector<Column> columns = by_column(readings.data);
  bool may_start_late = !has_offsets && reservoir.is_steady() && reservoir.is_unbroken();
  for (Column &column : columns) {
    skip_codes(column, table, readings.notes);
    if (column.front().what->name == "drop_volume" && std::isfinite(reservoir.capacity) &&
        (!guess.grid || guess.grid->drops.empty()))
      check_falls(column, guess, table);
    if (!is_uptake(*column.front().what))
      continue;
    if (reservoir.is_steady() || guess.model.soil.has_curves())
      check_rises(column, guess, table);
    if (const Datum *start = std::exchange(may_start_late, false) ? end_of_lead_in(column) : nullptr) {
      readings.notes.push_back("Nothing enters until row " + std::to_string(start->row->line) +
                               ", so the times count from there, at " +
                               guess.scales.in_words(start->time, "s") +
                               ". Fitting Fit/Time offset would find the start between two rows");
      start_at(start->time, columns);
    }
    // With a clock that is in doubt, only a lead-in shows the tare.
    if (!has_offsets && (!fits_clock || column.front().time < 0))
      tare(column, guess, readings.notes);
  }
  readings.data.clear();
  for (const Column &column : columns)
    readings.data.insert(readings.data.end(), column.begin(), column.end());
}

/// Under a steady head a uniform medium's uptake grows as a power of time between a half and 1.
std::string impossible_shape(const std::vector<Datum> &data, const Case &guess)
{
  constexpr double slowest_power = 0.42; // These have a margin, since errors may add up.
  constexpr double fastest_power = 1.05;
  const Model &model = guess.model;
  Vector times;
  Vector values;
  for (const Datum &datum : data)
    if (is_uptake(*datum.what) && datum.what == data.front().what && datum.time > 0 && datum.value > 0) {
      times.push_back(std::log(datum.time));
      values.push_back(std::log(datum.value));
    }
  const auto count = static_cast<double>(times.size());
  if (count < 4 || !model.medium->is_uniform() || model.sets_time_scale() || !model.reservoir->is_steady())
    return "";
  const Vector ones(times.size(), 1);
  times = added(times, -dot(times, ones) / count, ones);
  values = added(values, -dot(values, ones) / count, ones);
  const double power = dot(times, values) / dot(times, times);
  const double margin = 2 * length(added(values, -power, times)) / length(times) / std::sqrt(count - 2);
  const std::string grows =
      " as time to the power " + to_text(power, 2) + ", which no uniform medium can give. ";
  if (power - margin > fastest_power)
    return "the uptake speeds up: it grows" + grows +
           "The soil may be water-repellent, or the clock may have started early";
  const bool may_stall = model.gravity < 0 || std::isfinite(model.thickness) ||
                         std::isfinite(model.reservoir->capacity) ||
                         (guess.start.time == 0 && !guess.start.markers.empty());
  if (power + margin < slowest_power && !may_stall)
    return "the uptake slows too fast: it grows" + grows +
           "There may be a tighter layer below, or contact sand may have taken the first of it: see "
           "Fit/Volume offset";
  return "";
}
} // namespace imbibe
