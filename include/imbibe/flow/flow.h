#pragma once

#include <imbibe/mesh/mesh.h>
#include <imbibe/model/front_law.h>
#include <imbibe/model/inertia.h>
#include <imbibe/phase_times.h>

#include <mpi.h>

#include <functional>

namespace imbibe
{
/// Darcy flow in the wetted region. The boundary values default to the model's; exact solutions need others.
struct FlowProblem
{
  double gravity = 0;
  double stabilisation = 0.5;
  std::function<double(Point)> permeability = [](Point) { return 1.; };
  std::function<double(Point)> porosity = [](Point) { return 1.; };
  std::function<double(Point)> drawing_pressure = [](Point) { return 0.; };
  std::function<double(Point)> front_pressure = [](Point) { return -1.; };
  std::function<double(Point)> top_outflow = [](Point) { return 0.; };

  /// If there is one, front_pressure is that of a resting front.
  const FrontLaw *front_law = nullptr;
  double stretch = 1; ///< See Scales.

  Inertia inertia = {};

  /// If it is given, the drawing pressure is raised or lowered as a whole to drive it.
  std::optional<double> influx = {};
};

/// Every rank holds the same values.
struct Flow
{
  std::vector<double> pressure; ///< At each node.
  std::vector<Point> velocity;  ///< At each node: the flux per area.

  /// The integral of u.n r ds against the shape function of each front node. Like the influx it comes from
  /// the discrete residual, so the two balance exactly.
  std::vector<double> front_outflow;
  double influx = 0;
  unsigned int iterations = 0;
};

/// Solves on one mesh after another. While their cells stay the same, so do deal.II's triangulation, the
/// sparsity and the order of elimination. No value is carried over, so a solution depends on its own mesh
/// alone.
class FlowSolver
{
public:
  explicit FlowSolver(MPI_Comm communicator) : communicator_(communicator) {}

  /// Collective.
  Flow solve(const Mesh &mesh, const FlowProblem &problem, PhaseTimes &times);

private:
  struct Workspace;

  MPI_Comm communicator_;
  std::shared_ptr<Workspace> workspace_;
};
} // namespace imbibe
