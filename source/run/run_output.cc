#include <imbibe/io/manifest.h>
#include <imbibe/run/error_estimate.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <deal.II/base/config.h>

#include <Trilinos_version.h>
#include <sys/resource.h>

namespace imbibe
{
namespace
{
/// In plain SI, and then for people.
std::string both_ways(const Scales &scales, double value, const std::string &unit)
{
  if (!scales.si)
    return to_text(value);
  const std::string plain = to_text(value) + " " + unit;
  const std::string fitting = scales.in_words(value, unit);
  return fitting == plain ? plain : plain + " (" + fitting + ")";
}

std::string scales_line(const Scales &scales)
{
  return "Scales: length " + both_ways(scales, scales.length, "m") + ", time " +
         both_ways(scales, scales.time, "s") +
         (scales.has_suction ? ", pressure " + both_ways(scales, scales.pressure, "Pa") : "") +
         ", liquid volume " + both_ways(scales, scales.liquid_volume() / scales.stretch, "m^3");
}

Row scales_row(const Case &input)
{
  const Scales &scales = input.scales;
  return {{"is_si", scales.si},
          {"length", scales.length},
          {"time", scales.time},
          {"pressure", scales.has_suction ? scales.pressure : 1},
          {"liquid_volume", scales.liquid_volume() / scales.stretch},
          {"gravity_number", input.model.gravity_number()},
          {"forchheimer_number", input.model.inertia.number},
          {"reservoir_volume", input.model.reservoir->capacity * scales.liquid_volume()},
          {"sorptivity", sorptivity_of(input)},
          {"absorption_coefficient", scales.si ? sorptivity_of(input) * scales.density : std::nan("")}};
}

Manifest manifest_of(const Case &input, const RunOptions &options)
{
  const Scales &scales = input.scales;
  Manifest manifest{options.adds_to_directory ? "fit" : "run"};
  for (const Place &probe : input.grid ? input.grid->probes : std::vector<Place>())
    manifest.probes.push_back(scales.coordinates(meridional(probe)));
  constexpr std::array geometries{"column", "plane", "axisymmetric", "3D", "sheet"};
  manifest.geometry =
      geometries[static_cast<int>(input.grid ? input.grid->domain.geometry : Geometry::axisymmetric)];
  manifest.height = input.model.has_bottom() ? input.model.thickness * scales.depth() : 0;
  manifest.inlet_depth = input.model.source_depth * scales.depth();
  return manifest;
}
} // namespace

RunOutput::RunOutput(const Case &input, const OutputDirectory &directory,
                     const std::optional<FoundCheckpoint> &checkpoint, int n_ranks, const RunOptions &options)
    : set_aside(checkpoint || options.adds_to_directory ? std::nullopt : directory.set_results_aside()),
      log(input.directory / "log.txt", options.quiet),
      results(input.directory, checkpoint ? std::optional(checkpoint->record.part("results")) : std::nullopt)
{
  std::filesystem::remove(input.directory / "errors.csv"); // they were those of an earlier end
  write_case_file(input, input.directory / "parameters.prm");
  replace_file(input.directory / "scales.csv", csv_table({scales_row(input)}));
  manifest_of(input, options).write(input.directory / Manifest::file_name);

  log.line(version_text() + " on " + counted(n_ranks, "rank"));
  if (input.scales.si)
    log.line(scales_line(input.scales));
  log.line(input.scales.has_suction
               ? "Gravity number " + to_text(input.model.gravity_number())
               : "The medium is given no suction, so neither gravity nor the reservoir's head counts");
  if (const Model &model = input.model;
      input.scales.si && model.sample.is_covered && model.first_radius() > 0 &&
      !model.reservoir->early_supply().rainfall && model.soil.profile.empty())
    log.line("Absorption coefficient " + to_text(sorptivity_of(input) * input.scales.density, 4) +
             " kg/(m^2 s^0.5)");
  if (input.model.inertia.number > 0)
    log.line("Forchheimer number " + to_text(input.model.inertia.number));
  if (std::isfinite(input.stops.capacity))
    log.line(
        (input.stops.when_empty.find("drop") != std::string::npos ? "Drop volume " : "Reservoir volume ") +
        both_ways(input.scales, input.stops.capacity * input.scales.liquid_volume(), "m^3"));
  for (const std::string &note : input.notes)
    log.line(note);
  for (const std::string &warning : input.warnings)
    log.warning(warning);
  if (set_aside)
    log.line("The earlier results are now in " + set_aside->string());
  if (checkpoint && checkpoint->is_previous)
    log.warning("the newest checkpoint is damaged or missing, so the run goes on from the previous one");
  if (checkpoint)
    log.line("Resuming at t = " +
             input.scales.time_in_words(state_to_resume(checkpoint->record, input.scales).number("time")));
  else if (input.checkpointing.resume)
    log.line("There is no checkpoint yet, so the run starts from the beginning");
}

void write_case_file(const Case &input, const std::filesystem::path &path)
{
  for (const TableCopy &table : input.tables)
    replace_file(path.parent_path() / table.file_name, table.text);
  replace_file(path, input.parameter_file);
}

std::string version_text()
{
  return "imbibe " IMBIBE_VERSION " (deal.II " DEAL_II_PACKAGE_VERSION ", Trilinos " TRILINOS_VERSION_STRING
         ")";
}

std::string summary_line(const Row &statistics, const Scales &scales)
{
  std::string line;
  for (const auto &[name, word, unit] : leading_results(statistics)) {
    const std::string value = scales.in_words(column(statistics, name), unit);
    line += line.empty() ? "t = " + value + ":" : (line.back() == ':' ? " " : ", ") + (word + (" " + value));
  }
  return line;
}

std::string phases_line(const PhaseTimes &times)
{
  const auto seconds = [&](Phase phase) { return to_text(times.seconds(phase), 3) + " s"; };
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return "Time by phase: meshing " + seconds(Phase::meshing) + ", assembly " + seconds(Phase::assembly) +
         ", solving " + seconds(Phase::solving) + ", front " + seconds(Phase::front) + ", output " +
         seconds(Phase::output) + ", error estimate " + seconds(Phase::estimate) + "; in all " +
         to_text(times.elapsed(), 3) + " s, and " + std::to_string(usage.ru_maxrss / 1024) + " MB on rank 0";
}
} // namespace imbibe
