#include <imbibe/case/initial_front.h>
#include <imbibe/run/run_output.h>
#include <imbibe/text/text.h>

#include <deal.II/base/config.h>

#include <Trilinos_version.h>
#include <sys/resource.h>

namespace imbibe
{
namespace
{
std::string scales_line(const Scales &scales)
{
  return "Scales: length " + to_text(scales.length) + " m, time " + to_text(scales.time) + " s, pressure " +
         to_text(scales.pressure) + " Pa, liquid volume " + to_text(scales.liquid_volume() / scales.stretch) +
         " m^3";
}

/// The directory is locked by now, so nothing can change between the check and the resuming.
std::optional<FoundCheckpoint> claim_checkpoint(const Case &input)
{
  std::optional<FoundCheckpoint> found = checkpoint_for(input);
  if (found && found->is_previous)
    reinstate_previous_checkpoint(input.directory);
  return found;
}
} // namespace

RunOutput::RunOutput(const Case &input, int n_ranks, bool quiet)
    : directory(input.directory), checkpoint(claim_checkpoint(input)),
      set_aside(checkpoint ? std::nullopt : directory.set_results_aside()),
      log(input.directory / "log.txt", quiet),
      results(input.directory, checkpoint ? std::optional(checkpoint->record.part("results")) : std::nullopt)
{
  if (!input.front_table.empty())
    replace_file(input.directory / front_table_copy, input.front_table);
  replace_file(input.directory / "parameters.prm", input.parameter_file);

  log.line(version_text() + " on " + std::to_string(n_ranks) + (n_ranks == 1 ? " rank" : " ranks"));
  if (input.scales.si)
    log.line(scales_line(input.scales));
  log.line("Gravity number " + to_text(input.model.gravity_number()));
  for (const std::string &warning : input.warnings)
    log.warning(warning);
  if (set_aside)
    log.line("The earlier results are now in " + set_aside->string());
  if (checkpoint && checkpoint->is_previous)
    log.warning("the newest checkpoint is damaged or missing, so the run goes on from the previous one");
  if (checkpoint)
    log.line("Resuming at t = " +
             to_text(checkpoint->record.part("state").number("time") * input.scales.time));
  else if (input.checkpointing.resume)
    log.line("There is no checkpoint yet, so the run starts from the beginning");
}

std::string version_text()
{
  return "imbibe " IMBIBE_VERSION " (deal.II " DEAL_II_PACKAGE_VERSION ", Trilinos " TRILINOS_VERSION_STRING
         ")";
}

std::string summary_line(const Row &statistics)
{
  const auto value = [&](const char *name) { return to_text(column(statistics, name)); };
  return "t = " + value("time") + ": radius " + value("front_radius") + ", depth " + value("front_depth") +
         ", volume " + value("wetted_volume") + ", influx " + value("influx");
}

std::string phases_line(const PhaseTimes &times)
{
  const auto seconds = [&](Phase phase) { return to_text(times.seconds(phase), 3) + " s"; };
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return "Time by phase: meshing " + seconds(Phase::meshing) + ", assembly " + seconds(Phase::assembly) +
         ", solving " + seconds(Phase::solving) + ", front " + seconds(Phase::front) + ", output " +
         seconds(Phase::output) + "; in all " + to_text(times.elapsed(), 3) + " s, and " +
         std::to_string(usage.ru_maxrss / 1024) + " MB on rank 0";
}
} // namespace imbibe
