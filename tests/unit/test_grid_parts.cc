#include "support.h"

#include <imbibe/case/case.h>
#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity.h>
#include <imbibe/fixed_grid/balance.h>

namespace imbibe
{
namespace
{
const Values grid_with_gravity{{"Method", "fixed grid"},
                               {"Initial front/Shape", "dry"},
                               {"Gravity number", "0.7"},
                               {"Mesh/Refinement", "-1"},
                               {"Medium/Evaporation", "0.2"}};
const Values two_layers{{"Medium/Type", "layered"},
                        {"Layers/Depths", "0.3"},
                        {"Layers/Permeabilities", "0.4"},
                        {"Layers/Porosities", "0.7"}};
const Values van_genuchten{{"Retention/Type", "van Genuchten"}, {"Retention/N", "2"}};

GridProblem grid_problem(const std::vector<Values> &parts)
{
  Settings settings = settings_with(parts);
  return *read_case(settings).grid;
}

/// Graded towards the drawing area's edge, and filled at random.
std::unique_ptr<Grid> random_grid(const GridProblem &problem, Dice &dice, MPI_Comm communicator)
{
  auto grid = dry_grid(problem, pools_during({}, 0, {0}, problem), 0.5, communicator);
  if (!problem.three_dimensional)
    grid->adapt(std::vector<double>(grid->field.contents.size()), false);
  const Cells &cells = *grid->field.cells;
  for (int i = 0; i < cells.n_owned(); ++i) {
    const Retention &curve = problem.curves[cells.held[i].layer];
    const Wetness start = curve.at(dice.uniform(0.05, 1.5) * curve.saturated_state()).value;
    grid->field.contents[i] = {start.saturation * cells.held[i].pores, start.relative_permeability,
                               start.potential, dice.uniform(0.05, 1.5) * curve.saturated_state()};
  }
  return grid;
}

/// The share of the rows in which the Jacobian's product with a random change misses the difference quotient.
double share_of_wrong_rows(const GridProblem &problem)
{
  Dice dice(1);
  const std::unique_ptr<Grid> grid = random_grid(problem, dice, MPI_COMM_SELF);
  const Cells &cells = *grid->field.cells;
  GridStep step{0.01, pools_during({}, 0.01, {0}, problem), {}, 0.4, false, 0.1};
  step.inlets = inlets_of(step.pools, cells, problem);
  Balance balance(cells, problem, grid->field.contents, step);

  constexpr double nudge = 1e-8;
  std::vector<double> states;
  std::vector<double> nudged;
  for (const Contents &contents : grid->field.contents)
    nudged.push_back(states.emplace_back(contents.state) + nudge * dice.uniform(-1, 1));
  balance.evaluate(states, 0, true);
  const SparseRows jacobian = balance.jacobian();
  const std::vector<double> before = balance.residual();
  balance.evaluate(nudged, 0, false);

  int wrong = 0;
  for (int row = 0; row < jacobian.size(); ++row) {
    double product = 0;
    double size = 0;
    for (int entry = jacobian.starts[row]; entry < jacobian.starts[row + 1]; ++entry) {
      product += jacobian.values[entry] * (nudged[jacobian.columns[entry]] - states[jacobian.columns[entry]]);
      size += nudge * std::abs(jacobian.values[entry]);
    }
    wrong += std::abs(balance.residual()[row] - before[row] - product) > 1e-4 * size ? 1 : 0;
  }
  EXPECT_GT(jacobian.size(), 50);
  return static_cast<double>(wrong) / jacobian.size();
}
} // namespace

TEST(GridParts, JacobianMatchesDifferences)
{
  EXPECT_EQ(share_of_wrong_rows(grid_problem({grid_with_gravity})), 0);
  EXPECT_EQ(share_of_wrong_rows(grid_problem({grid_with_gravity, {{"Gravity number", "-0.3"}}})), 0);
  EXPECT_EQ(
      share_of_wrong_rows(grid_problem({grid_with_gravity, two_layers, {{"Layers/Pore radii", "0.5"}}})), 0);
  EXPECT_EQ(share_of_wrong_rows(grid_problem({grid_with_gravity, van_genuchten, {{"Mesh/Dimension", "3"}}})),
            0);
  EXPECT_EQ(share_of_wrong_rows(
                grid_problem({grid_with_gravity, van_genuchten, two_layers, {{"Layers/Alphas", "2"}}})),
            0);
}

TEST(QuickSolves, SplittingAndJoiningCellsConservesLiquid)
{
  for (const char *dimension : {"2", "3"}) {
    const GridProblem problem =
        grid_problem({grid_with_gravity, two_layers, {{"Mesh/Dimension", dimension}}});
    Dice dice(2);
    const std::unique_ptr<Grid> grid = random_grid(problem, dice, MPI_COMM_WORLD);
    const auto liquid = [&] {
      double sum = 0;
      for (const Contents &contents : grid->field.contents)
        sum += contents.liquid;
      return sum_over_ranks(sum, MPI_COMM_WORLD);
    };
    const auto count = [&] { return sum_over_ranks(grid->field.cells->n_owned(), MPI_COMM_WORLD); };
    const double first = liquid();
    for (const double share_split : {0.2, 0.05, 0., 0.}) {
      std::vector<double> wanted(grid->field.contents.size());
      for (double &size : wanted)
        size = dice.uniform(0, 1) < share_split ? 0 : Range::unbounded;
      const double before = count();
      ASSERT_TRUE(grid->adapt(wanted, share_split < 0.1));
      EXPECT_TRUE(share_split > 0 || count() < before);
      EXPECT_NEAR(liquid() / first, 1, 1e-13);
    }
    ASSERT_TRUE(grid->make_room(grid->reach()));
    EXPECT_NEAR(liquid() / first, 1, 1e-13);
  }
}
} // namespace imbibe
