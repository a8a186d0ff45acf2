#include <imbibe/run/error_estimate.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
constexpr std::array<Measure, 6> measures{{{"time", "time", "s"},
                                           {"front_radius", "radius", "m"},
                                           {"front_depth", "depth", "m"},
                                           {"wetted_volume", "wetted volume", "m^3"},
                                           {"influx", "influx", "m^3/s"},
                                           {"absorbed_volume", "absorbed", "m^3"}}};

/// A pattern has these too.
constexpr std::array<Measure, 5> mark_measures{{{"mark_area", "area", "m^2"},
                                                {"mark_depth", "depth", "m"},
                                                {"mean_bleed", "mean bleed", "m"},
                                                {"largest_bleed", "largest bleed", "m"},
                                                {"surface_free_time", "surface free of liquid at", "s"}}};

/// Those that a row has a value for.
std::vector<Measure> measures_in(const Row &row)
{
  std::vector<Measure> found(measures.begin(), measures.end());
  for (const Measure &measure : mark_measures)
    for (const auto &[name, value] : row)
      if (name == measure.name && !std::isnan(value))
        found.push_back(measure);
  return found;
}

/// The log leads with what people measure.
constexpr std::array<std::size_t, 6> order_in_log{0, 5, 4, 1, 2, 3};

constexpr double worrying_error = 0.01;

/// A difference can vanish by chance. So no error is put below the largest relative one, or below this.
constexpr double chance_error = 4e-4;

/// An influx that dies away with the reservoir ends at 0, and the run a moment earlier. All that is left of
/// it is error.
bool is_remnant(const Case &input, const Row &row, const std::string &name)
{
  return name == "influx" && input.model.reservoir->emptying_power < 1 &&
         extent_in(row, input.scales).absorbed > (1 - 1e-7) * input.stops.capacity;
}

/// What an error is relative to. An influx that has died away is judged against its mean, and what is left in
/// a surface that drains against the widest radius.
double size_of(const Row &row, const std::string &name)
{
  if (name == "mean_bleed" || name == "largest_bleed") // The cells go by the depth.
    return std::max(column(row, name), column(row, "mark_depth"));
  const double time = column(row, "time");
  const double mean = name == "influx" && time > 0 ? column(row, "absorbed_volume") / time : 0;
  const double widest =
      name == "front_radius" ? with_columns_of({{"widest_radius", 0}}, row).front().second : 0;
  return std::max(
      {std::abs(column(row, name)), 0.01 * std::abs(mean), column(row, name) < widest / 2 ? widest : 0});
}

/// The part of a result that the case itself gives: the time of the last landing, or the way to the last
/// spot.
double given_part(const Case &input, const Row &row, const std::string &name)
{
  double given = 0;
  if (name == "front_radius" && input.grid) {
    const GridProblem &problem = *input.grid;
    const auto wetted = problem.drops.empty()
                            ? problem.area
                            : union_of(landed_before(problem.drops, column(row, "time") / input.scales.time));
    given = (wetted->radius() - problem.area->feature_size()) * input.scales.length;
  }
  if (name == "mark_area") // Only its rim is found.
    given = std::max(0., column(row, name) - column(row, "mark_perimeter") * column(row, "mark_depth"));
  if (name == "time" || name == "surface_free_time")
    for (double event = 0; event < just_before(column(row, name) / input.scales.time);
         event = input.model.reservoir->next_event(event))
      given = event * input.scales.time;
  return given < column(row, name) ? given : 0;
}

/// In one unit, and with no more digits than the error leaves.
std::string with_error(double value, double error, const std::string &si_unit)
{
  const std::string unit = split_measurement(in_fitting_unit(value, si_unit))->unit;
  const double factor = parse_unit(unit)->factor;
  const auto magnitude = [&](double x) { return std::floor(std::log10(std::abs(x) / factor)); };
  const double digits =
      error > 0 && value != 0 ? std::clamp(magnitude(value) - magnitude(error) + 2, 1., 12.) : 6;
  const std::string plain = to_text(value / factor, std::max(static_cast<int>(digits), 3));
  return plain +
         (error > 0 ? " ± " + to_text(to_number(to_text(error / factor, 2)).value_or(error), 4) : "") +
         (unit.empty() ? "" : " " + unit);
}
} // namespace

std::vector<Measure> stated_results()
{
  std::vector<Measure> all(measures.begin(), measures.end());
  all.insert(all.end(), mark_measures.begin(), mark_measures.end());
  return all;
}

Row estimate_errors(const Case &input, const Row &last, const Row &coarser, double levels,
                    Simulation::Convergence convergence)
{
  const double gain = std::exp2(convergence.order * levels) - 1;
  Row errors;
  double largest = 0;
  for (const Measure &measure : measures_in(last)) {
    const double size = size_of(last, measure.name);
    // If the coarser run's drops outlast it, the gap is at least the time that was left.
    const double other = column(with_columns_of(last, coarser), measure.name);
    const double gap =
        std::abs(column(last, measure.name) - (std::isnan(other) ? column(coarser, "time") : other));
    if (is_remnant(input, last, measure.name)) {
      errors.emplace_back(measure.name, std::abs(column(last, measure.name)));
      continue;
    }
    // What ended the run, or was given, is exact.
    errors.emplace_back(measure.name, gap > 1e-8 * size ? gap / gain : 0);
    largest = size > 0 ? std::max(largest, errors.back().second / size) : largest;
  }
  for (auto &[name, error] : errors)
    if (error > 0)
      error = std::max(error, std::max(convergence.least_error, std::min(largest, chance_error)) *
                                  (size_of(last, name) - given_part(input, last, name)));
  return errors;
}

void report_errors(const Case &input, const Row &last, const Row &errors, Log &log)
{
  std::string table = "quantity,value,error\n";
  std::vector<std::string> results;
  std::vector<std::string> rough;
  for (const auto &[name, word, unit] : measures_in(last)) {
    const double value = column(last, name);
    const double error = errors.empty() ? std::numeric_limits<double>::quiet_NaN() : column(errors, name);
    table += name + ("," + to_text(value, result_digits)) + "," + to_text(error, result_digits) + '\n';
    results.push_back(is_remnant(input, last, name) ? "the influx has died away"
                      : value == 0 && std::string(name) == "front_radius"
                          ? "the surface has drained"
                          : word + (" " + with_error(value, error, input.scales.si ? unit : "")));
    if (results.size() <= measures.size() && error > worrying_error * size_of(last, name) && value != 0 &&
        !is_remnant(input, last, name))
      rough.push_back(name + (" by " + to_text(100 * error / size_of(last, name), 2)) + " %");
  }
  replace_file(input.directory / "errors.csv", table);
  if (errors.empty())
    return log.warning(
        "the errors cannot be estimated, because coarser runs of this case fail. Check it with "
        "--converge");
  std::string line = "With estimated errors";
  for (const std::size_t i : order_in_log)
    line += (i == 0 ? ": " : ", ") + results[i];
  log.line(line);
  if (results.size() > measures.size())
    log.line("The mark: " + boost::join(std::vector(results.begin() + measures.size(), results.end()), ", "));
  if (!rough.empty())
    log.warning("the results may be off by more than 1 %: " + boost::join(rough, ", ") +
                ". Raise Mesh/Refinement");
}
} // namespace imbibe
