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

/// An offset or noise can take a size a little below 0, but not a logger's -9999.
void check_signs(const std::vector<Datum> &column, const Scales &scales, const InputTable &table)
{
  const auto [least, greatest] = std::minmax_element(
      column.begin(), column.end(), [](const Datum &a, const Datum &b) { return a.value < b.value; });
  if (least->value < -greatest->value)
    throw InputError(table.place(least->row->line) + " gives " + least->what->name + " as " +
                     reading_in_words(*least, scales) +
                     ", but it cannot be negative. Leave the cell of a missing reading empty");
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
    if (largest_readings(column).at(what) == 0)
      throw InputError(table_name + " gives only zeros for " + what->name +
                       (what->name == "drop_volume"
                            ? ". Give repeated penetration times as their mean, with a time_error"
                            : ""));

    if (what->kind == Observable::Kind::size)
      check_signs(column, problem.guess.scales, table);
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
