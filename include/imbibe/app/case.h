#pragma once

#include <imbibe/tracking/stopping.h>

namespace imbibe
{
/// One run's input, checked and dimensionless.
struct Case
{
  Scales scales;
  Model model;
  Stops stops;
  std::vector<double> output_times; ///< Rising; the last is the end time.
  std::filesystem::path directory;

  Numerics numerics;
  State start;
  double angle_distance = 0;

  std::string parameter_file; ///< A case file that repeats this run.
  std::string front_table;    ///< The initial front that it names, if any.
  std::vector<std::string> warnings;
};

/// Every parameter, at its default.
Settings default_settings();

/// Makes every check of the input that a run needs, and changes nothing on disk. Throws InputError.
Case read_case(Settings &settings);
} // namespace imbibe
