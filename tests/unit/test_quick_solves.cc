// Small enough to run against the Debug deal.II too, and on several ranks.
#include "support.h"

#include <imbibe/fixed_grid/estimates.h>
#include <imbibe/fixed_grid/time/grid_stepper.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
TEST(QuickSolves, LinearPressureIsExactToRounding)
{
  const Mesh mesh = mesh_behind(ellipse_front(2, 2, 110 * degree));
  const HarmonicPolynomial linear{{1, -1, 0, 0}};
  for (const double stabilisation : {0., 0.5, 1.}) {
    const Flow flow = solve(mesh, with_boundary_values_of(linear, {0.3, stabilisation}));
    for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
      ASSERT_NEAR(flow.pressure[node], 1 - mesh.nodes[node].z, 1e-12);
      ASSERT_LT(distance(flow.velocity[node], {0, 0.7}), 1e-9);
    }
    EXPECT_NEAR(flow.influx, -0.7 * pi, 1e-11);
  }
}

TEST(QuickSolves, StepsLandOnTheGivenTimeAndConserveLiquid)
{
  const Model model = plain_model(0.2);
  const Numerics numerics = refined(Numerics(), -1);
  PhaseTimes times;
  Tracker tracker(model, numerics, {}, initial_state(ellipse_front(1.5, 1, pi / 2), model, numerics),
                  MPI_COMM_WORLD, times);
  while (tracker.state().time < 0.03)
    tracker.advance(0.03);
  EXPECT_EQ(tracker.state().time, 0.03);
  EXPECT_GT(tracker.stage().front.depth(), 1.01);
  EXPECT_LT(conservation_defects(tracker.state(), tracker.stage(), model).largest(), 2e-4);
}

TEST(QuickSolves, FixedGridAbsorbsThePinnedDropInItsTime)
{
  for (const bool in_3d : {false, true})
    for (const bool at_once : {true, false}) {
      GridProblem problem(
          plain_model(0),
          {union_of({{0, 0, 1}}), in_3d ? Geometry::solid : Geometry::axisymmetric, {in_3d, in_3d}}, false);
      if (!at_once) {
        problem.ruled_out = {Shortcut::single_step};
        problem.first = first_plume(1, 1, problem);
      }
      problem.refine_to(in_3d ? -1.5 : -2);
      Stops stops;
      stops.capacity = 3;
      PhaseTimes times;
      GridStepper stepper(problem, stops, MPI_COMM_WORLD, times);
      while (!stepper.stop_reason())
        stepper.advance(1);
      EXPECT_NEAR(stepper.state().time / 0.2192, 1, in_3d ? 0.08 : 0.02);
      EXPECT_NEAR(stepper.solution()->measures.liquid, 3, 1e-7);
    }
}
} // namespace imbibe
