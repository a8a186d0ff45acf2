// Small enough to run against the Debug deal.II too, and on several ranks.
#include "support.h"

#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
TEST(QuickSolves, LinearPressureIsExactToRounding)
{
  const Mesh mesh = mesh_behind(ellipse_front(2, 2, 110 * degree));
  const HarmonicPolynomial linear{{1, -1, 0, 0}, 0.3};
  for (const double stabilisation : {0., 0.5, 1.}) {
    const Flow flow = solve(mesh, linear.problem(stabilisation));
    for (std::size_t node = 0; node < mesh.nodes.size(); ++node) {
      ASSERT_NEAR(flow.pressure[node], linear.pressure(mesh.nodes[node]), 1e-12);
      ASSERT_LT(distance(flow.velocity[node], linear.velocity(mesh.nodes[node])), 1e-9);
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
} // namespace imbibe
