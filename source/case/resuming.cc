#include <imbibe/case/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/io/results.h>
#include <imbibe/same_time.h>
#include <imbibe/text/text.h>

namespace imbibe
{
namespace
{
bool may_change(const Parameter &parameter)
{
  return (parameter.section() == "Stop" && parameter.path != "Stop/Drop absorbed") ||
         parameter.section() == "Checkpoint" || parameter.path == "Resume" ||
         parameter.path == "Time/End time" || parameter.path == "Output/Times" ||
         parameter.path == "Output/Caveat" || parameter.path == "Output/Directory" ||
         parameter.path == "Output/Error estimate";
}
} // namespace

/// A soil's scales rest on an integral, whose last digits differ between versions. The rows are in SI.
Record state_to_resume(const Record &checkpoint, const Scales &scales)
{
  constexpr double largest_drift = 1e-4;
  Record state = checkpoint.part("state");
  const Row row = checkpoint.last_row();
  for (const auto &[name, value] :
       {std::pair{"time", row.empty() ? 0 : column(row, "time") / scales.time},
        {"absorbed", row.empty() ? 0 : column(row, "absorbed_volume") / scales.liquid_volume()}})
    if (const double drift = state.has(name) ? std::abs(state.number(name) - value) : 0;
        drift > time_rounding * value && drift < largest_drift * value)
      state.set(name, value);
  return state;
}

Parameters checkpoint_parameters()
{
  return {
      {"Resume", "false", Pattern::choice({"false", "true", "auto"}),
       "Whether to go on from the checkpoint in the output directory. 'auto' starts anew if there is none."},
      {"Checkpoint/Interval", "300", Pattern::number(not_negative, quantity::wall_time),
       "The wall-clock time between checkpoints. One is also written at the end, and on SIGTERM, SIGINT and "
       "SIGUSR1."},
      {"Checkpoint/Wall time limit", "", Pattern::number(positive, quantity::wall_time),
       "Write a checkpoint and exit with status 3 before the program has run this long."},
  };
}

void assume_former_defaults(Settings &settings, const std::filesystem::path &directory)
{
  // Other defaults that have changed follow from these.
  static const std::map<std::string, std::string> former_defaults{{"Method", "front tracking"},
                                                                  {"Time/Scheme", "Heun"}};

  static const std::map<std::string, std::string> before_they_were_new{
      {"Retention/Initial water", "at rest"},
      {"Drawing area/Resting liquid", "false"},
      {"Solute/From tables", "false"},
      {"Medium/Evaporation law", "by permeability"}};

  if (const auto found = find_checkpoint(directory)) {
    const Record then = found->record.part("setting");
    for (const auto &[path, value] : former_defaults)
      if (then.has(path) && then.get_text(path) == value)
        settings.assume(path, value);
    for (const auto &[path, value] : before_they_were_new)
      if (!then.has(path) || then.get_text(path) == value)
        settings.assume(path, value);
  }
}

Checkpointing read_checkpointing(Settings &settings)
{
  Checkpointing checkpointing;
  const std::string resume = settings.choice("Resume");
  checkpointing.resume = resume != "false";
  checkpointing.may_start_anew = resume != "true";
  checkpointing.interval = settings.number("Checkpoint/Interval");
  checkpointing.wall_time_limit =
      settings.optional_number("Checkpoint/Wall time limit").value_or(Range::unbounded);
  settings.set("Resume", "false", {}); // so that parameters.prm repeats the run

  for (const Settings::Entry &entry : settings.entries())
    if (entry.was_read && !entry.value.empty() && !may_change(entry.parameter)) {
      checkpointing.fixed_settings.set_text(entry.parameter.path, entry.meaning);
      if (entry.is_set && entry.value != entry.parameter.default_value)
        checkpointing.set_by_user.insert(entry.parameter.path);
    }
  return checkpointing;
}

/// A parameter that the checkpoint does not know is newer than it, and its default keeps the old behaviour.
void check_same_case(const Record &then, const Checkpointing &now)
{
  for (const auto &[path, value] : now.fixed_settings.values()) {
    const bool known = then.has(path);
    if (known ? then.get_text(path) != value : now.set_by_user.count(path) > 0)
      throw InputError("cannot resume: " + path + " is " + in_quotes(value) + ", but was " +
                       (known ? in_quotes(then.get_text(path)) : "not in use") +
                       " at the checkpoint. Restore it, or set Resume = false for a new run");
  }
  for (const auto &[path, value] : then.values())
    if (!now.fixed_settings.has(path))
      throw InputError("cannot resume: " + path + " was " + in_quotes(value) +
                       " at the checkpoint. Restore it, or set Resume = false for a new run");
}

void check_resumable(const Case &input, const std::optional<FoundCheckpoint> &found)
{
  if (!found) {
    const bool began_there = std::filesystem::exists(input.directory / ".lock");
    if (!input.checkpointing.may_start_anew && !began_there)
      throw InputError("Resume = true, but there is no checkpoint in " + in_quotes(input.directory.string()) +
                       "; with Resume = auto the run would start anew");
    return;
  }
  check_same_case(found->record.part("setting"), input.checkpointing);
  Results::check_complete(input.directory, found->record.part("results"));
  if (const double time = state_to_resume(found->record, input.scales).number("time");
      !is_reached(time, input.output_times.back()))
    throw InputError("cannot resume: Time/End time lies before the checkpoint, which is at t = " +
                     input.scales.time_in_words(time));
  if (const Row row = found->record.last_row(); !row.empty())
    if (const auto reason = input.stops.reached(extent_in(row, input.scales), -1e-4))
      throw InputError("cannot resume: " + *reason + " before the checkpoint");
}
} // namespace imbibe
