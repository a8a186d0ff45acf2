#pragma once

#include <imbibe/point.h>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace imbibe
{
/// What an output directory holds, for programs to read; see doc/output.md.
struct Manifest
{
  static constexpr const char *file_name = "manifest.json";

  struct Case
  {
    std::string folder;
    std::map<std::string, double> numbers = {}; ///< Of the parameters that vary, in the run's units.
  };

  std::string kind; ///< "run", "cases" or "fit".
  std::vector<Point> probes = {};
  std::vector<Case> cases = {};
  std::vector<std::string> labels = {}; ///< The columns of summary.csv that only describe the cases.
  std::string directory = {};           ///< Unless the manifest lies in it.

  /// Of a run: "column", "plane", "axisymmetric", "3D" or "sheet"; and the depths of its bottom and its
  /// inlet, or 0.
  std::string geometry = {};
  double height = 0;
  double inlet_depth = 0;

  void write(const std::filesystem::path &path) const;
};
} // namespace imbibe
