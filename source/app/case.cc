#include <imbibe/app/case.h>
#include <imbibe/app/initial_front.h>
#include <imbibe/app/numerics_parameters.h>
#include <imbibe/app/resuming.h>
#include <imbibe/errors.h>
#include <imbibe/io/prm_writer.h>
#include <imbibe/parameters/text.h>

#include <algorithm>

namespace imbibe
{
namespace
{
Parameters run_parameters()
{
  return {
      {"Method", "front tracking", Pattern::choice({"front tracking"}), "How the wetted region is found."},
      {"Time/End time", "1", Pattern::number(not_negative, quantity::time),
       "When the run ends, unless a drop is absorbed or a Stop is reached first. 0 gives a snapshot of the "
       "flow behind the initial front."},
      {"Output/Directory", "output", Pattern::path(),
       "Where the results go, relative to the working directory. Results that are already there move to "
       "previous/1, previous/2, ... inside it."},
      {"Output/Times", "", Pattern::numbers(not_negative, quantity::time),
       "When to write the front and the fields. These times are hit exactly. The start and the end are "
       "always "
       "written."},
      {"Output/Angle distance", "0.02", Pattern::number(positive),
       "front_angle is the angle of the chord from the contact line to the point of the front this far from "
       "it, in drawing radii."},
  };
}

std::vector<double> read_output_times(Settings &settings, const Scales &scales)
{
  const double end_time = settings.number("Time/End time");
  std::vector<double> times = settings.numbers("Output/Times");
  times.push_back(end_time);
  std::sort(times.begin(), times.end());
  if (times.back() > end_time)
    settings.reject("Output/Times", "must not pass Time/End time, which is " + to_text(end_time));

  // Times that the results could not tell apart are one time.
  const auto same = [](double later, double earlier) { return later - earlier <= 1e-12 * later; };
  times.erase(times.begin(), std::unique(times.rbegin(), times.rend(), same).base());
  for (double &time : times)
    time /= scales.time;
  return times;
}
} // namespace

Settings default_settings()
{
  return Settings(joined({model_parameters(), initial_front_parameters(), run_parameters(), stop_parameters(),
                          checkpoint_parameters(), numerics_parameters()}));
}

Case read_case(Settings &settings)
{
  Case input;
  try {
    input.scales = read_scales(settings);
    input.model = read_model(settings, input.scales);
    const Reservoir &reservoir = *input.model.reservoir;
    const double radius = reservoir.radius(0, 0);
    reservoir.pressure(0);

    // A thin drop is gone while the front is still shallow, and so fast.
    const double typical_speed = std::max(1., pi * std::pow(radius, 3) / reservoir.capacity());
    input.warnings = darcy_warnings(settings, input.scales, typical_speed);
    input.stops = read_stops(settings, input.scales, reservoir);
    input.angle_distance = settings.number("Output/Angle distance") * radius;
  } catch (const StageFailure &formula_out_of_range) {
    throw InputError(formula_out_of_range.what());
  }
  settings.choice("Method");
  input.output_times = read_output_times(settings, input.scales);
  input.directory = settings.text("Output/Directory");
  input.numerics = read_numerics(settings, input.scales);
  input.numerics.mesh.interfaces = input.model.medium->interfaces();
  input.numerics.mesh.has_kinks = !input.numerics.mesh.interfaces.empty() || input.model.front_law->can_pin();
  read_start(settings, input);
  input.checkpointing = read_checkpointing(settings);
  if (!input.front_table.empty())
    input.checkpointing.fixed_settings.set_text("Initial front/File",
                                                "a table with checksum " + checksum(input.front_table));
  settings.reject_unread();
  input.parameter_file = settings_in_force(settings);
  return input;
}
} // namespace imbibe
