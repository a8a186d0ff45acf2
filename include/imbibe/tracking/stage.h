#pragma once

#include <imbibe/flow/flow.h>
#include <imbibe/front/measures.h>
#include <imbibe/mesh/controls.h>
#include <imbibe/model/model.h>

namespace imbibe
{
struct StepControls
{
  double tolerance = 4e-4; ///< On the gap between Euler's step and Heun's, over the local length scale.
  double courant = 0.4;    ///< The step over the time in which the shortest ripple decays.
  double largest_turn = 3 * degree; ///< Of the front's normal in one step.
  double largest_bend = 3 * degree; ///< Of the curvature times the marker spacing in one step.
  double largest_drain = 0.15;      ///< The share of what is left of a receding drop that one step takes.
  double largest_step = Range::unbounded;
  bool linearly_implicit = false; ///< Short ripples are damped, which lifts the stability limit.
  bool in_powers_of_time = false; ///< With that, after a dry start; see time_rule().
};

/// How the model is discretised.
struct Numerics
{
  MeshControls mesh;
  StepControls step;
  double stabilisation = 0.5;
  bool smoothed_velocity = false; ///< The front moves with the smoothed nodal velocity, not with the flux.
  double sharpness = 1; ///< How many times narrower than by default a ramp or a dry start's film is.
};

/// Each level halves the sizes and tightens the steps to match.
Numerics refined(Numerics numerics, double levels);

/// The flow behind one front, and the speed that it gives the front.
struct Stage
{
  Front front;
  Supply supply; ///< With the pressure that a flow rate takes.
  Mesh mesh;
  Flow flow;
  std::vector<double> speed;           ///< Coefficients in the front's spline basis.
  std::optional<BalanceTerms> balance; ///< Nothing if the balance law does not hold for the model.
  double contact_line_speed = 0;       ///< These two follow from the normal speed, without damping.
  double tip_speed = 0;

  double normal_speed(double s) const { return front.basis().at(s).apply(speed); }
};

/// Meshes and solves. Collective; throws StageFailure.
Stage solve_stage(Front front, Supply supply, const Model &model, const Numerics &numerics,
                  FlowSolver &solver, PhaseTimes &times);
} // namespace imbibe
