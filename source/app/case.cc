#include <imbibe/app/case.h>
#include <imbibe/app/initial_front.h>
#include <imbibe/app/numerics_parameters.h>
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
      {"Time/End time", "1", Pattern::number(not_negative, quantity::time),
       "When the run ends. 0 gives a snapshot of the flow behind the initial front."},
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

std::vector<double> read_output_times(Settings &settings)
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
  return times;
}
} // namespace

Settings default_settings()
{
  Parameters all;
  for (const Parameters &part :
       {model_parameters(), initial_front_parameters(), run_parameters(), numerics_parameters()})
    all.insert(all.end(), part.begin(), part.end());
  return Settings(all);
}

Case read_case(Settings &settings)
{
  Case input;
  input.model = read_model(settings);
  input.numerics = read_numerics(settings);
  input.output_times = read_output_times(settings);
  input.angle_distance = settings.number("Output/Angle distance") * input.model.drawing_radius;
  input.directory = settings.text("Output/Directory");
  input.start = read_start(settings, input.model, input.numerics);
  settings.reject_unread();
  input.parameter_file = settings_in_force(settings);
  return input;
}
} // namespace imbibe
