#pragma once

#include <imbibe/parameters/settings.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
/// One run's input, checked and dimensionless.
struct Case
{
  Model model;
  Numerics numerics;
  State start;

  std::vector<double> output_times; ///< Rising; the last is the end time.
  double angle_distance = 0;
  std::filesystem::path directory;

  std::string parameter_file; ///< A case file that repeats this run.
  std::vector<std::string> warnings;
};

/// Every parameter, at its default.
Settings default_settings();

/// Makes every check of the input that a run needs, and changes nothing on disk. Throws InputError.
Case read_case(Settings &settings);
} // namespace imbibe
