#pragma once

#include <imbibe/flow/verification.h>
#include <imbibe/front/shapes.h>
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
