#include <imbibe/run/error_estimate.h>
#include <imbibe/text/text.h>
#include <imbibe/text/units.h>

#include <boost/algorithm/string/join.hpp>

namespace imbibe
{
namespace
{
/// In the order of errors.csv. Only a pattern has a mark.
constexpr std::array<Measure, 26> named_measures{{{"time", "time", "s"},
                                                  {"front_radius", "radius", "m"},
                                                  {"front_depth", "depth", "m"},
                                                  {"wetted_volume", "wetted volume", "m^3"},
                                                  {"influx", "influx", "m^3/s"},
                                                  {"absorbed_volume", "absorbed", "m^3"},
                                                  {"mark_area", "area", "m^2"},
                                                  {"mark_depth", "depth", "m"},
                                                  {"mean_bleed", "mean bleed", "m"},
                                                  {"largest_bleed", "largest bleed", "m"},
                                                  {"surface_free_time", "surface free of liquid at", "s"},
                                                  {"widest_radius", "radius", "m"},
                                                  {"greatest_depth", "depth", "m"},
                                                  {"front_length", "length", "m"},
                                                  {"front_width", "width", "m"},
                                                  {"evaporated_volume", "evaporated", "m^3"},
                                                  {"drained_volume", "drained", "m^3"},
                                                  {"runoff_volume", "run off", "m^3"},
                                                  {"outflow", "outflow", "m^3/s"},
                                                  {"mean_saturation", "mean saturation", ""},
                                                  {"solute_entered", "entered", ""},
                                                  {"solute_held", "held", ""},
                                                  {"solute_drained", "drained", ""},
                                                  {"solute_decayed", "decayed", ""},
                                                  {"solute_depth", "mean depth", "m"},
                                                  {"wetted_area", "wetted area", "m^2"}}};

/// With each probe's concentration.
const std::vector<Measure> &measures()
{
  static std::array<std::string, most_probes> names;
  static const std::vector<Measure> all = [] {
    std::vector<Measure> listed(named_measures.begin(), named_measures.end());
    for (std::size_t i = 0; i < names.size(); ++i) {
      names[i] = "concentration_" + std::to_string(i + 1);
      listed.push_back({names[i].c_str(), "concentration", ""});
    }
    return listed;
  }();
  return all;
}

/// Those of the names that a row has a value for.
std::vector<Measure> measures_in(const Row &row, const std::vector<std::string> &names)
{
  std::vector<Measure> found;
  for (const std::string &name : names)
    if (has_column(row, name) && !std::isnan(column(row, name)))
      found.push_back(*std::find_if(measures().begin(), measures().end(),
                                    [&](const Measure &one) { return one.name == name; }));
  return found;
}

std::vector<Measure> measures_in(const Row &row)
{
  std::vector<std::string> names(measures().size());
  std::transform(measures().begin(), measures().end(), names.begin(),
                 [](const Measure &one) { return one.name; });
  return measures_in(row, names);
}

constexpr double worrying_error = 0.01;

/// For how far a gradual front has got. It is itself many times as wide.
constexpr double worrying_in_gradual_front = 0.03;

/// A difference can vanish by chance. So no error is put below the largest relative one, or below this.
constexpr double chance_error = 4e-4;

/// Of what was absorbed. A smaller loss is not worth a word.
constexpr double least_loss = 1e-4;

/// A loss below this share comes from the plume's fringe, and is no more exact for being small.
constexpr double resolved_loss = 0.01;

/// An influx that dies away with the reservoir ends at 0, and the run a moment earlier. All that is left of
/// it is error.
bool is_remnant(const Case &input, const Row &row, const std::string &name)
{
  return name == "influx" && input.model.reservoir->emptying_power < 1 &&
         extent_in(row, input.scales).absorbed > (1 - 1e-7) * input.stops.capacity;
}

bool is_loss(const std::string &name)
{
  return name == "evaporated_volume" || name == "drained_volume" || name == "runoff_volume";
}

/// What an error is relative to. An influx that has died away is judged against its mean, and what is left in
/// a surface that drains against the widest radius.
double size_of(const Row &row, const std::string &name)
{
  if (name == "mean_bleed" || name == "largest_bleed") // The cells go by the depth.
    return std::max(column(row, name), column(row, "mark_depth"));
  if (name == "front_width" && has_column(row, "wetted_area")) // A sheet's go by how far the front has come.
    return std::max(column(row, name), column(row, "front_length"));
  if (is_loss(name))
    return std::max(std::abs(column(row, name)), least_loss * std::abs(column(row, "absorbed_volume")));
  const double time = column(row, "time");
  const double mean = (name == "influx" || name == "outflow") && time > 0
                          ? column(row, name == "influx" ? "absorbed_volume" : "drained_volume") / time
                          : 0;
  const double widest =
      name == "front_radius" ? with_columns_of({{"widest_radius", 0}}, row).front().second : 0;
  return std::max(
      {std::abs(column(row, name)), 0.01 * std::abs(mean), column(row, name) < widest / 2 ? widest : 0});
}

std::shared_ptr<const DrawingArea> fed_area(const Case &input, const Row &row)
{
  const GridProblem &problem = *input.grid;
  return problem.drops.empty()
             ? problem.domain.inlet
             : union_of(landed_before(problem.drops, column(row, "time") / input.scales.time));
}

/// The part of a result that the case itself gives: the time of the last landing, or the way to the last
/// spot.
double given_part(const Case &input, const Row &row, const std::string &name)
{
  double given = 0;
  if ((name == "front_radius" || name == "widest_radius") && input.grid) {
    given = (fed_area(input, row)->radius() - input.grid->area().feature_size()) * input.scales.length;
  }
  if ((name == "front_length" || name == "front_width") && input.grid) {
    const Bounds area = fed_area(input, row)->bounds();
    given = ((name == "front_length" ? area.x_max - area.x_min : area.y_max - area.y_min) -
             2 * input.grid->area().feature_size()) *
            input.scales.length;
  }
  if (name == "mark_area") // Only its rim is found.
    given = std::max(0., column(row, name) - column(row, "mark_perimeter") * column(row, "mark_depth"));
  if (name == "time" || name == "surface_free_time")
    for (double event = 0; event < just_before(column(row, name) / input.scales.time);
         event = input.model.reservoir->next_event(event))
      given = event * input.scales.time;
  return given < column(row, name) && !(input.model.sample.sheet && name != "time") ? given : 0;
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
  return measures();
}

std::vector<Measure> leading_results(const Row &row)
{
  // A run in a single step has only the front's columns, which are then the same.
  const auto either = [&](const char *first, const char *second) {
    return has_column(row, first) ? first : second;
  };
  std::vector<std::string> names{"time",
                                 "absorbed_volume",
                                 "influx",
                                 either("greatest_depth", "front_depth"),
                                 has_column(row, "front_length") ? "front_length"
                                                                 : either("widest_radius", "front_radius"),
                                 "front_width",
                                 "wetted_volume"};
  if (has_column(row, "infiltration")) // The top is covered.
    names.erase(names.begin() + 4, names.begin() + 6);
  if (has_column(row, "wetted_area")) // It is a sheet.
    names = {"time", "absorbed_volume", "influx", "front_length", "front_width", "wetted_area"};
  for (const auto &[name, value] : row)
    if (is_loss(name) && value != 0 && std::abs(value) >= size_of(row, name))
      names.push_back(name);
  return measures_in(row, names);
}

Row estimate_errors(const Case &input, const Row &last, const Row &coarser, double levels,
                    const Simulation &simulation)
{
  const Simulation::Convergence convergence = simulation.convergence();
  const Row least_errors = simulation.least_errors();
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
    if (error > 0 || is_loss(name))
      error = std::max(error,
                       std::max(convergence.least_error, std::min(largest, chance_error)) *
                           (size_of(last, name) - given_part(input, last, name) +
                            (is_loss(name) ? resolved_loss * std::abs(column(last, "absorbed_volume")) : 0)));
  for (auto &[name, error] : errors)
    for (const auto &[other, least] : least_errors)
      if (const bool may_have_ended = name == "front_depth"; other == name && (error > 0 || !may_have_ended))
        error = std::max(error, least);
  return errors;
}

void report_errors(const Case &input, const Row &last, const Row &errors, Log &log)
{
  const auto error_of = [&](const char *name) {
    return errors.empty() ? std::nan("") : column(errors, name);
  };
  std::string table = "quantity,value,error\n";
  for (const auto &[name, word, unit] : measures_in(last))
    table += name + ("," + to_text(column(last, name), result_digits)) + "," +
             to_text(error_of(name), result_digits) + '\n';
  replace_file(input.directory / "errors.csv", table);
  if (errors.empty())
    return log.warning(
        "the errors cannot be estimated, because coarser runs of this case fail. Check it with "
        "--converge");

  const auto in_words = [&](const std::vector<Measure> &wanted) {
    std::vector<std::string> results;
    results.reserve(wanted.size());
    for (const auto &[name, word, unit] : wanted)
      results.push_back(
          is_remnant(input, last, name)
              ? "the influx has died away"
              : word + (" " + with_error(column(last, name), error_of(name), input.scales.si ? unit : "")));
    return boost::join(results, ", ");
  };
  log.line("With estimated errors: " + in_words(leading_results(last)));
  if (has_column(last, "mark_area"))
    log.line("The mark: " +
             in_words(measures_in(last, {"mark_area", "mark_depth", "mean_bleed", "largest_bleed",
                                         "mean_saturation", "surface_free_time"})));

  if (has_column(last, "solute_held")) {
    std::vector<std::string> names{"solute_held", "solute_depth"};
    for (const char *name : {"solute_entered", "solute_drained", "solute_decayed"})
      if (column(last, name) != 0)
        names.emplace_back(name);
    log.line("The solute: " + in_words(measures_in(last, names)));
  }

  std::vector<std::string> rough;
  for (const auto &[name, word, unit] : leading_results(last))
    if (error_of(name) >
            (input.model.soil.has_curves() && unit == std::string("m") ? worrying_in_gradual_front
                                                                       : worrying_error) *
                std::max(size_of(last, name), is_loss(name) ? column(last, "absorbed_volume") : 0) &&
        column(last, name) != 0 && !is_remnant(input, last, name))
      rough.push_back(name + (" by " + to_text(100 * error_of(name) / size_of(last, name), 2)) + " %");
  if (!rough.empty())
    log.warning("the results may be off by more than 1 %: " + boost::join(rough, ", ") +
                ". Raise Mesh/Refinement");
}
} // namespace imbibe
