#include <imbibe/case/case.h>
#include <imbibe/case/parts.h>
#include <imbibe/case/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/io/checksum.h>
#include <imbibe/model/plausibility.h>
#include <imbibe/parameters/prm_writer.h>
#include <imbibe/same_time.h>
#include <imbibe/text/text.h>
#include <imbibe/tracking/dry_start.h>

#include <algorithm>

namespace imbibe
{
namespace
{
Parameters run_parameters()
{
  return {
      method_parameter(),
      schedule_parameter(),
      {"Time/End time", "1", Pattern::number(not_negative, quantity::time),
       "When the run ends, unless a drop is absorbed or a Stop is reached first. 0 gives a snapshot of the "
       "flow behind the initial front."},
      {"Output/Directory", "output", Pattern::path(),
       "Where the results go, relative to the working directory. Results that are already there move to "
       "previous/1, previous/2, ... inside it."},
      {"Output/Times", "", Pattern::numbers(not_negative, quantity::time),
       "When to write the front and the fields. These times are hit exactly. The start and the end are "
       "always written."},
      {"Output/Error estimate", "true", Pattern::flag(),
       "Whether the run ends by estimating the errors of its last results, from a coarser run."},
      {"Output/Fields", "true", Pattern::flag(),
       "Whether the fields are written, for ParaView and the plots."},
      {"Output/Caveat", "", Pattern::text(),
       "A warning that every run of this case repeats. A fit writes one into fitted.prm if the values are in "
       "doubt."},
      {"Output/Angle distance", "0.02", Pattern::number(positive),
       "front_angle is the angle of the chord from the contact line to the point of the front this far from "
       "it, in drawing radii.",
       "the front is tracked"},
      {"Verification/Polynomial", "", Pattern::numbers(any_number, quantity::ratio),
       "Four numbers a, b, c, d. A dimensionless snapshot then takes its boundary values from the pressure a "
       "+ b z + c (r^2 - 2 z^2) + d (2 z^3 - 3 r^2 z), and reports its errors.",
       "the front is tracked"},
  };
}

std::vector<double> read_output_times(Settings &settings, const Scales &scales)
{
  const double end_time = settings.number("Time/End time");
  std::vector<double> times = settings.numbers("Output/Times");

  // Times that the results could not tell apart are one time.

  for (double &time : times) {
    if (!is_reached(time, end_time))
      settings.reject("Output/Times", "must not pass Time/End time, which is " + to_text(end_time, 12));
    time = std::min(time, end_time);
  }
  times.push_back(end_time);
  std::sort(times.begin(), times.end());
  times.erase(times.begin(), std::unique(times.rbegin(), times.rend(), is_reached).base());
  for (double &time : times)
    time /= scales.time;
  return times;
}

/// What does not depend on the method. Returns the drops, if there is a pattern of them.
DropPattern read_physics(Settings &settings, TableShelf &shelf, Case &input)
{
  constexpr double skimmed_knot_spacing = 6;

  read_schedule(settings, shelf, input);
  read_material_tables(settings, shelf, input);
  const DropPattern typed = read_pattern(settings, shelf, input);
  input.scales = read_units(settings);
  std::vector<Ring> outline = read_sheet_outline(settings, shelf, input);
  Soil soil(read_soil(settings, input.scales), settings.is_skimmed ? skimmed_knot_spacing : 1);
  input.scales = read_scales(settings, input.scales, soil);
  if (!outline.empty())
    input.scales.sheet = axes_of(outline, input.scales);
  DropPattern pattern = dimensionless(typed, input.scales);
  input.model =
      read_model(settings, input.scales, std::move(soil),
                 pattern.empty() ? nullptr : pattern_reservoir(settings, pattern), std::move(outline));
  input.model.solute = read_solute(settings, input.scales, input.model.sample.outline, input.model.thickness,
                                   !pattern.empty() && pattern.front().concentration);
  input.stops = read_stops(settings, input.scales, *input.model.reservoir);
  input.output_times = read_output_times(settings, input.scales);
  input.refinement = settings.number("Mesh/Refinement");
  for (const std::string &warning :
       plausibility_warnings(settings, input.scales, input.model, input.output_times.back()))
    input.warnings.push_back(warning);
  return pattern;
}

std::optional<HarmonicPolynomial> read_polynomial(Settings &settings, const Case &input)
{
  const std::vector<double> c = settings.numbers("Verification/Polynomial");
  if (c.empty())
    return std::nullopt;
  const Model &model = input.model;
  if (c.size() != 4 || input.scales.si || input.output_times.back() > 0 || !model.medium->is_uniform() ||
      model.stretch != 1 || !model.front_law->is_constant() || model.inertia.number > 0 ||
      model.reservoir->early_supply().flow_rate)
    settings.reject("Verification/Polynomial",
                    "must be four numbers, in a dimensionless snapshot of a uniform isotropic medium with a "
                    "constant angle, without inertia or a pump");
  return HarmonicPolynomial{{c[0], c[1], c[2], c[3]}};
}

void read_tracking(Settings &settings, Case &input)
{
  input.model.exact_pressure = read_polynomial(settings, input);
  input.angle_distance = settings.number("Output/Angle distance") * input.model.first_radius();
  input.numerics = read_numerics(settings, input.scales);
  input.numerics.mesh.interfaces = input.model.medium->interfaces();
  input.numerics.mesh.has_kinks = !input.numerics.mesh.interfaces.empty() || input.model.front_law->can_pin();
  // One cell across a film suffices only where the pressure is linear across it.
  if (input.model.medium->is_graded())
    input.numerics.mesh.spine_slenderness *= 3;
  read_start(settings, input);
  if (input.method == Method::tracking_then_grid && input.grid_refusal.empty())
    input.grid = fallback_problem(input);
}
} // namespace

void check_size(const Settings &settings, double estimated_unknowns)
{
  constexpr double most_unknowns = 2e8;
  if (!(estimated_unknowns <= most_unknowns))
    settings.reject("Mesh/Refinement", "gives about " + to_text(estimated_unknowns, 1) +
                                           " unknowns for this case; the limit is " + to_text(most_unknowns));
}

Settings default_settings()
{
  return Settings(
      joined({model_parameters(), grid_parameters(), initial_front_parameters(), run_parameters(),
              stop_parameters(), fit_parameters(), checkpoint_parameters(), numerics_parameters()}));
}

Case read_case(Settings &settings)
{
  TableShelf shelf;
  return read_case(settings, shelf);
}

Case read_case(Settings &settings, TableShelf &shelf)
{
  if (settings.choice("Resume") != "false")
    assume_former_defaults(settings, settings.output_path("Output/Directory"));
  Case input;
  try {
    const DropPattern pattern = read_physics(settings, shelf, input);
    const Shape shape = read_shape(settings, input, pattern);
    choose_method(settings, input, shape);
    if (input.method == Method::grid || shape.is_column())
      input.grid = read_grid_problem(settings, input, shape, pattern);
    else
      read_tracking(settings, input);
  } catch (const StageFailure &formula_out_of_range) {
    throw InputError(formula_out_of_range.what());
  }
  input.directory = settings.output_path("Output/Directory");
  if (settings.is_set("Output/Caveat"))
    input.warnings.push_back(settings.text("Output/Caveat"));
  input.estimates_error = settings.flag("Output/Error estimate");
  input.writes_fields = settings.flag("Output/Fields");
  input.checkpointing = read_checkpointing(settings);
  for (const auto &[parameter, file_name, text] : input.tables) {
    settings.set(parameter, file_name, {});
    input.checkpointing.fixed_settings.set_text(parameter, "a table with checksum " + checksum(text));
  }
  settings.reject_unread();
  if (settings.is_skimmed) {
    input.notes.clear(); // Their figures are rough.
    return input;
  }
  input.parameter_file = settings_in_force(settings);
  if (input.parameter_file.size() > longest_steps) {
    Settings written = settings;
    move_long_steps_to_table(written, input);
    input.parameter_file = settings_in_force(written);
  }
  return input;
}

double first_output(const Case &input)
{
  return *std::upper_bound(input.output_times.begin(), input.output_times.end(), 0.);
}

double sorptivity_of(const Case &input)
{
  const Model &model = input.model;
  const double pressure = model.reservoir->early_supply().pressure;
  const double plain = model.soil.has_curves() ? model.soil.top.sorptivity(pressure)
                                               : std::sqrt(2 * std::max(0., 1 + pressure));
  return plain * input.scales.sorptivity() *
         std::sqrt(model.medium->permeability({0, 0}) * model.medium->porosity({0, 0}));
}

Extent extent_in(const Row &statistics, const Scales &scales)
{
  return {column(statistics, "front_depth") / scales.depth(),
          column(statistics, "wetted_volume") / scales.volume(),
          column(statistics, "absorbed_volume") / scales.liquid_volume()};
}

Case coarsened(Case input, double levels)
{
  input.refinement -= levels;
  if (input.grid)
    input.grid->refine_to(input.refinement);
  if (input.method == Method::grid || input.is_column())
    return input;
  input.numerics = refined(input.numerics, -levels);
  if (input.start.time == 0 ||
      input.model.reservoir->early_supply().flow_rate) { // A pump's film is dear to grow again.
    input.start = with_front(input.start, Front(input.start.markers), input.model, input.numerics);
    return input;
  }
  const Film film = first_film(input.model, input.stops, first_output(input), input.numerics.sharpness);
  if (!film.fault.empty())
    throw StageFailure("there is no film to start from");
  input.start = early_state(film.depth, input.model, input.numerics);
  return input;
}
} // namespace imbibe
