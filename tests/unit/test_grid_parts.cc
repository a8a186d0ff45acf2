#include "support.h"

#include <imbibe/case/case.h>
#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/adaptivity.h>
#include <imbibe/fixed_grid/results/mark.h>
#include <imbibe/fixed_grid/richards/balance.h>
#include <imbibe/linear/shallow_core.h>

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

TEST(GridParts, ShallowCoreSolvesItsRows)
{
  const GridProblem problem = grid_problem({grid_with_gravity, {{"Mesh/Dimension", "3"}}});
  Dice dice(3);
  const std::unique_ptr<Grid> grid = random_grid(problem, dice, MPI_COMM_SELF);
  const Cells &cells = *grid->field.cells;
  const GridStep step{0.01, {}, {}};
  Balance balance(cells, problem, grid->field.contents, step);
  std::vector<double> states(cells.held.size());
  for (double &state : states)
    state = dice.uniform(0.5, 3);
  balance.evaluate(states, 0, true);
  const SparseRows &matrix = balance.jacobian();
  const std::vector<double> marks = balance.roles().potential_slopes;

  std::vector<double> wanted;
  std::vector<double> share;
  for (int row = 0; row < matrix.size(); ++row)
    if (marks[row] > 0) {
      wanted.push_back(states[row]);
      double &load = share.emplace_back();
      for (int entry = matrix.starts[row]; entry < matrix.starts[row + 1]; ++entry)
        load += matrix.values[entry] * marks[matrix.columns[entry]] * states[matrix.columns[entry]];
    }
  ASSERT_GT(share.size(), 50);
  ASSERT_TRUE(ShallowCore(matrix, cells.halo, marks).solve(share, 1e-12));
  for (std::size_t i = 0; i < share.size(); ++i)
    EXPECT_NEAR(share[i], wanted[i], 1e-9);
}

TEST(GridParts, OutlineOfARingHasItsAreaAndBleed)
{
  constexpr int samples = 20;
  Plan plan;
  for (int i = -15 * samples; i < 15 * samples; ++i)
    for (int j = -15 * samples; j < 15 * samples; ++j)
      if (const double r = std::hypot(i + 0.5, j + 0.5) / samples; r > 5.3 && r < 12.6)
        plan[{(i + 15 * samples) / samples - 15, (j + 15 * samples) / samples - 15}] += 1. / square(samples);
  const std::vector<Loop> outline = outline_of(plan);
  ASSERT_EQ(outline.size(), 2);
  const MarkMeasures mark = measure(outline, *union_of({{0, 0, 10}}));
  EXPECT_NEAR(mark.area / (pi * (square(12.6) - square(5.3))), 1, 1e-2);
  EXPECT_NEAR(mark.perimeter / (2 * pi * (12.6 + 5.3)), 1, 3e-2);
  EXPECT_NEAR(mark.mean_bleed, 2.6 * 12.6 / (12.6 + 5.3), 0.05);
}

TEST(GridParts, ManyDiscsAreMeasuredAsFewAre)
{
  Dice dice(4);
  std::vector<Disc> discs(300);
  for (Disc &disc : discs)
    disc = {dice.uniform(0, 50), dice.uniform(0, 50), dice.uniform(0.1, 2)};
  const auto area = union_of(discs);
  for (int trial = 0; trial < 200; ++trial) {
    const double x = dice.uniform(-10, 60);
    const double y = dice.uniform(-10, 60);
    double least = Range::unbounded;
    for (const Disc &disc : discs)
      least = std::min(least, std::hypot(x - disc.x, y - disc.y) - disc.radius);
    EXPECT_NEAR(area->edge_distance(x, y) * (area->contains(x, y) ? -1 : 1), least, 1e-12);
  }
}

TEST(QuickSolves, RestingLiquidFallsAndComesBackWhole)
{
  GridProblem problem = grid_problem({grid_with_gravity, {{"Mesh/Dimension", "3"}}});
  const auto grid = dry_grid(problem, pools_during({}, 0, {0}, problem), 0.5, MPI_COMM_WORLD);
  Field &field = grid->field;
  for (int i = 0; i < field.cells->n_owned(); ++i)
    field.contents[i].liquid = field.cells->leaves[i].size < 0.3 ? field.cells->held[i].pores : 0;
  const auto moment = [&](int power) {
    double sum = 0;
    for (int i = 0; i < field.cells->n_owned(); ++i)
      sum += field.contents[i].liquid * std::pow(field.cells->held[i].centre[2], power);
    return sum_over_ranks(sum, MPI_COMM_WORLD);
  };
  const double liquid = moment(0);
  const Window far({Tile{3, 3}});
  const Window near({{-1, -1}, {-1, 0}, {0, -1}, {0, 0}});
  // A fall by whole cells is exact. After any other, the centres of partly filled cells are off by up to an
  // eighth of a cell.
  for (const auto &[fall, error] : {std::pair(0.5, 1e-9), std::pair(0.35, 0.25 / 8)}) {
    const double height = moment(1) / liquid;
    field.resting.take(*field.cells, field.saturations(), far, 1, problem);
    grid->move_window(far, {});
    EXPECT_EQ(moment(0), 0);
    EXPECT_NEAR(field.resting.added_to({}, 1, problem).liquid / liquid, 1, 1e-12);

    grid->move_window(near,
                      field.resting.wake(near, 1 + fall / problem.model.gravity, problem, MPI_COMM_WORLD));
    EXPECT_NEAR(moment(0) / liquid, 1, 1e-12);
    EXPECT_NEAR(moment(1) / liquid, height - fall, error);
    for (const double saturation : field.saturations())
      EXPECT_LT(saturation, 1 + 1e-12);
  }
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
