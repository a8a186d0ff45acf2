#pragma once

#include <imbibe/case/case.h>
#include <imbibe/flow/verification.h>
#include <imbibe/front/shapes.h>
#include <imbibe/io/output_file.h>
#include <imbibe/mesh/mesher.h>

#include <gtest/gtest.h>

#include <random>

namespace imbibe
{
/// Seeded, and the same with every standard library.
class Dice
{
public:
  explicit Dice(unsigned int seed) : engine_(seed) {}

  double uniform(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
  double logarithmic(double low, double high) { return low * std::pow(high / low, uniform(0, 1)); }
  std::size_t below(std::size_t count) { return engine_() % count; }

private:
  std::mt19937 engine_;
};

using Values = std::vector<std::pair<std::string, std::string>>;

inline Settings settings_with(const std::vector<Values> &parts)
{
  Settings settings = default_settings();
  for (const Values &part : parts)
    for (const auto &[path, value] : part)
      settings.set(path, value, {"the test", {}});
  return settings;
}

/// One rank's, for as long as it lives.
struct Scratch
{
  Scratch()
  {
    std::string name = (std::filesystem::temp_directory_path() / "imbibe-XXXXXX").string();
    path = mkdtemp(name.data());
  }
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;
  ~Scratch() { remove_all(path); }

  std::string file(const std::string &name, const std::string &content) const
  {
    replace_file(path / name, content);
    return (path / name).string();
  }

  std::filesystem::path path;
};

inline Mesh mesh_behind(const Front &front, const MeshControls &controls = {})
{
  return make_mesh(with_markers_for(front, 1, controls), 1, controls);
}

inline Flow solve(const Mesh &mesh, const FlowProblem &problem)
{
  PhaseTimes times;
  return FlowSolver(MPI_COMM_WORLD).solve(mesh, problem, times);
}
} // namespace imbibe
