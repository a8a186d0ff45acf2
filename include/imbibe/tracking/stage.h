#pragma once

#include <imbibe/flow/flow.h>
#include <imbibe/front/front.h>
#include <imbibe/mesh/controls.h>
#include <imbibe/model/model.h>

namespace imbibe
{
struct StepControls
{
  double tolerance = 1e-4; ///< On the gap between Euler's step and Heun's, over the local length scale.
  double courant = 0.4;    ///< The step over the time in which the shortest ripple decays.
  double largest_turn = 3 * degree; ///< Of the front's normal in one step, in radians.
  double largest_bend = 3 * degree; ///< Of the curvature times the marker spacing in one step.
};

/// How the model is discretised.
struct Numerics
{
  MeshControls mesh;
  StepControls step;
  double stabilisation = 0.5;
};

/// Each level halves the sizes and tightens the steps to match.
Numerics refined(Numerics numerics, double levels);

/// The flow behind one front, and the speed that it gives the front.
struct Stage
{
  Front front;
  double drawing_radius;
  Mesh mesh;
  Flow flow;
  std::vector<double> speed; ///< Coefficients in the front's spline basis.

  double normal_speed(double s) const { return front.basis().at(s).apply(speed); }
};

/// Meshes and solves. Collective; throws StageFailure.
Stage solve_stage(Front front, const Model &model, const Numerics &numerics, MPI_Comm communicator,
                  PhaseTimes &times);
} // namespace imbibe
