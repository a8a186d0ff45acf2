#include <imbibe/errors.h>
#include <imbibe/fit/data/data_check.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
constexpr double wrong_unit_ratio = 1000;

void check_count(const FitProblem &problem, const std::string &table_name)
{
  const std::size_t count = problem.data.size();
  const std::size_t unknowns = problem.unknowns.size();
  const bool needs_spare = unknowns > 1 && (count == 0 || problem.data.front().uncertainty == 0);
  if (const std::size_t needed = unknowns + (needs_spare ? 1 : 0); count < needed)
    throw InputError(table_name + " has too few points: " + std::to_string(count) + " after time 0, where " +
                     std::to_string(unknowns) + (unknowns == 1 ? " parameter needs " : " parameters need ") +
                     std::to_string(needed));
}

std::string reading_in_words(const Datum &datum, const Scales &scales)
{
  return scales.in_words(datum.value, datum.what->quantity.unit) +
         " at t = " + scales.in_words(datum.time, "s");
}

[[noreturn]] void refuse_reading(const Datum &datum, const std::string &cause, const Scales &scales,
                                 const InputTable &table)
{
  throw InputError(table.place(datum.row->line) + " gives " + datum.what->name + " as " +
                   reading_in_words(datum, scales) + ", but " + cause);
}

/// An offset or noise can take a size a little below 0, but not a logger's -9999.
void check_signs(const std::vector<Datum> &column, const Scales &scales, const InputTable &table)
{
  const auto [least, greatest] = std::minmax_element(
      column.begin(), column.end(), [](const Datum &a, const Datum &b) { return a.value < b.value; });
  if (least->value < -greatest->value)
    refuse_reading(*least, "it cannot be negative. Leave the cell of a missing reading empty", scales, table);
}

/// With room for noise.
void check_limits(const std::vector<Datum> &column, const Scales &scales, const InputTable &table)
{
  for (const Datum &datum : column) {
    if (datum.what->is_content() && (datum.value > 1.1 || datum.value < -0.1))
      refuse_reading(datum,
                     "a share of the volume lies between 0 and 1. If it is in per cent, give its unit as (%)",
                     scales, table);
    if (has_dimension_of("deg", datum.what->quantity) && (datum.value > 181 || datum.value < -1))
      refuse_reading(datum, "an angle lies between 0 and 180 degrees", scales, table);
  }
}

/// No head is above that of the reservoir by more than the probe's depth, and none starts there.
void check_heads(const std::vector<Datum> &column, const Case &guess, const InputTable &table)
{
  const Datum &highest = *std::max_element(column.begin(), column.end(),
                                           [](const Datum &a, const Datum &b) { return a.value < b.value; });
  const Scales &scales = guess.scales;
  const std::string &name = highest.source().name;
  const Place &probe = guess.grid->probes[std::stoul(name.substr(name.find('_') + 1)) - 1];
  const Reservoir &reservoir = *guess.model.reservoir;
  double ponded = 0;
  for (const Datum &datum : column)
    try {
      const Supply supply = reservoir.early_supply(std::max(0., datum.time) / scales.time);
      ponded = std::max(ponded, supply.flow_rate && supply.radius > 0 && &highest != column.data()
                                    ? Range::unbounded
                                    : supply.pressure);
    } catch (const StageFailure &) { // The run names that fault, if it gets there.
    }
  constexpr double margin = 1.5;
  const double most = (ponded + std::abs(guess.model.gravity * probe[2])) * scales.head();
  if (std::all_of(column.begin(), column.end(), [](const Datum &datum) { return datum.value >= 0; }) &&
      highest.value > margin * most + 3 * highest.uncertainty && most > 0)
    refuse_reading(highest,
                   "the reservoir cannot raise it that far. A tension is a negative head: write '" +
                       highest.what->name + ": 0 - HEADING' in Fit/Columns",
                   scales, table);
}
} // namespace

void check_data(const FitProblem &problem, const InputTable &table)
{
  const std::string &table_name = table.name;
  check_count(problem, table_name);
  for (const std::vector<Datum> &column : by_column(problem.data)) {
    const Observable *const what = column.front().what;
    if (const std::string lack = what->lack != nullptr ? what->lack(problem.guess) : ""; !lack.empty())
      throw InputError(table_name + " gives " + what->name + (", which needs " + lack));
    if (what->is_head() && !problem.guess.scales.has_suction)
      throw InputError(table_name + " gives " + what->name + ", which needs a medium whose suction is known");
    if (largest_readings(column).at(what) == 0)
      throw InputError(table_name + " gives only zeros for " + what->name +
                       (what->name == "drop_volume"
                            ? ". Give repeated penetration times as their mean, with a time_error"
                            : ""));

    if (what->kind == Observable::Kind::size)
      check_signs(column, problem.guess.scales, table);
    if (column.front().row != nullptr)
      check_limits(column, problem.guess.scales, table);
    if (what->is_head())
      check_heads(column, problem.guess, table);
  }
}

void check_magnitudes(const FitProblem &problem, const Vector &predicted)
{
  const std::map<const Observable *, double> largest = largest_readings(problem.data);
  for (std::size_t i = 0; i < predicted.size(); ++i)
    if (const Datum &datum = problem.data[i];
        datum.what->kind == Observable::Kind::size && datum.value == largest.at(datum.what) &&
        predicted[i] > 0 && std::abs(std::log(predicted[i] / datum.value)) > std::log(wrong_unit_ratio))
      throw RunFailure(datum.what->name + " is measured as " + reading_in_words(datum, problem.guess.scales) +
                       ", but the first guess gives " +
                       problem.guess.scales.in_words(predicted[i], datum.what->quantity.unit, 2) +
                       ". Check the units of the table and of the case: bare numbers are in the run's own");
}
} // namespace imbibe
