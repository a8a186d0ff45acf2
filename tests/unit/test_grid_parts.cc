#include "support.h"

#include <imbibe/case/case.h>
#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/mark.h>
#include <imbibe/fixed_grid/richards/balance.h>
#include <imbibe/fixed_grid/richards/front_guess.h>
#include <imbibe/fixed_grid/shortcuts/resting.h>
#include <imbibe/fixed_grid/time/grid_stepper.h>
#include <imbibe/linear/split_solver.h>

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

const Values loam{{"Units", "SI"},
                  {"Retention/Texture", "loam"},
                  {"Reservoir/Radius", "5 cm"},
                  {"Time/End time", "1 h"},
                  {"Medium/Type", "layered"},
                  {"Layers/Depths", "4 cm"},
                  {"Layers/Textures", "sand"}};

GridProblem grid_problem(const std::vector<Values> &parts)
{
  Settings settings = settings_with(parts);
  return *read_case(settings).grid;
}

Fields::Rules rules_for(const GridProblem &problem)
{
  Fields::Rules rules = all_liquid.rules(problem.materials);
  rules.push_back(Plumes::memory());
  return rules;
}

/// Graded towards the inlet's edge, down to cells of this size.
std::unique_ptr<Grid> graded_grid(const GridProblem &problem, double finest, MPI_Comm communicator)
{
  auto grid = std::make_unique<Grid>(problem.domain, rules_for(problem), std::make_shared<Window>(),
                                     StoredGrid{4}, communicator);
  const auto size = [&](const Leaf &leaf) {
    const auto [x, y, top] =
        Place{leaf.corner[0] + leaf.size / 2, leaf.corner[1] + leaf.size / 2, leaf.corner[2] + leaf.size};
    return std::min(problem.domain.size_between_planes(leaf),
                    std::max(finest, std::hypot(std::hypot(x, y) - 1, top) - leaf.size));
  };
  grid->adapt(std::vector<double>(grid->cells()->n_owned()), false, size);
  return grid;
}

std::unique_ptr<Grid> random_grid(const GridProblem &problem, Dice &dice, MPI_Comm communicator)
{
  auto grid = graded_grid(problem, problem.domain.is_3d() ? 0.25 : 0.03, communicator);
  const Substrate substrate(grid->cells(), problem.materials);
  Liquid liquid = all_liquid.in(grid->fields);
  for (std::size_t i = 0; i < liquid.gain.size(); ++i) {
    const Retention &curve = substrate.curve(i);
    const CellMaterial &material = substrate.held[i];
    const Wetness start = curve.at(dice.uniform(0.05, 1.5) * curve.saturated_state()).value;
    liquid.gain[i] = (start.saturation - material.initial.saturation) * material.storage;
    liquid.permeability[i] = start.relative_permeability - material.initial.relative_permeability;
    liquid.potential[i] = start.potential - material.initial.potential;
    liquid.state[i] = dice.uniform(0.05, 1.5) * curve.saturated_state() - material.initial_state;
  }
  all_liquid.put(liquid, grid->fields);
  return grid;
}

/// The share of the rows in which the Jacobian's product with a random change misses the difference quotient.
double share_of_wrong_rows(const GridProblem &problem)
{
  Dice dice(1);
  const std::unique_ptr<Grid> grid = random_grid(problem, dice, MPI_COMM_SELF);
  const Substrate substrate(grid->cells(), problem.materials);
  GridStep step{0, 0.01, problem.pools({}, 0.01), {}, boundaries_among(problem.processes), 0.4};
  step.inlets = inlets_of(step.pools, substrate);
  Balance balance(substrate, all_liquid.in(grid->fields), step);

  constexpr double nudge = 1e-8;
  std::vector<double> states;
  std::vector<double> nudged;
  for (const double state : grid->fields[all_liquid.state])
    nudged.push_back(states.emplace_back(state + substrate.held[nudged.size()].initial_state) +
                     nudge * dice.uniform(-1, 1));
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
    wrong += substrate.held[row].pores > 0 &&
                     std::abs(balance.residual()[row] - before[row] - product) > 1e-4 * size
                 ? 1
                 : 0;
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

TEST(GridParts, JacobianOfAMoistSoilMatchesDifferences)
{
  EXPECT_EQ(share_of_wrong_rows(grid_problem({loam, {{"Retention/Initial suction head", "50 cm"}}})), 0);
  EXPECT_EQ(share_of_wrong_rows(grid_problem({loam, {{"Retention/Water table", "15 cm"}}})), 0);
}

TEST(GridParts, HydrostaticSoilIsAtRestOnAnyCells)
{
  const GridProblem problem = grid_problem({loam, {{"Retention/Water table", "15 cm"}}});
  const std::unique_ptr<Grid> grid = graded_grid(problem, 0.03, MPI_COMM_SELF);
  const Substrate substrate(grid->cells(), problem.materials);
  const GridStep step{0, 1, {}, {}, boundaries_among(problem.processes)};
  Balance balance(substrate, all_liquid.in(grid->fields), step);
  std::vector<double> states;
  for (const CellMaterial &material : substrate.held)
    states.push_back(material.initial_state);
  balance.evaluate(states, 0, true);
  ASSERT_GT(*std::max_element(substrate.hydrostatic_flows.begin(), substrate.hydrostatic_flows.end()), 1e-6);
  for (const double residual : balance.residual())
    EXPECT_NEAR(residual, 0, 1e-13);
}

/// If a flat front's depth grows by a share s in a step, its flux falls by s, and flows in s more of the
/// depth. Each adds s^2 / 2 to Euler's error, whose tolerance is the stride's square.
TEST(GridParts, TheGuessedFrontIsNewtons)
{
  const GridProblem problem = grid_problem({{{"Mesh/Dimension", "3"}, {"Initial front/Shape", "dry"}}});
  const std::unique_ptr<Grid> grid = graded_grid(problem, 0.125, MPI_COMM_WORLD);
  const Substrate substrate(grid->cells(), problem.materials);
  GridStep step{0, 0.1, problem.pools({}, 0.1)};
  step.inlets = inlets_of(step.pools, substrate);
  ASSERT_TRUE(suits_front_guess(step.pools, 1, problem.model, problem.materials));

  Liquid liquid = all_liquid.in(grid->fields);
  for (int count = 0; count < 2; ++count) {
    Core core;
    PhaseTimes times;
    const Liquid solved = solve_step(substrate, liquid, step, 0, {1e-10}, core, times).liquid;
    guess_front(liquid, step, substrate, 5);
    EXPECT_GT(*std::max_element(solved.state.begin(), solved.state.end()), 1.5);
    for (std::size_t i = 0; i < solved.state.size(); ++i)
      ASSERT_NEAR(liquid.state[i], solved.state[i], 2e-3);
    liquid = solved;
  }
}

TEST(GridParts, APumpTakesFewMoreIterationsThanItsPressure)
{
  const GridProblem problem = grid_problem({{{"Sample/Shape", "sheet"},
                                             {"Medium/Thickness", "0.05"},
                                             {"Sample/Length", "8"},
                                             {"Sample/Width", "8"},
                                             {"Sample/Left end", "-4"},
                                             {"Reservoir/Type", "pump"},
                                             {"Reservoir/Flow rate", "0.157"}}});
  const std::unique_ptr<Grid> grid = graded_grid(problem, 1, MPI_COMM_SELF);
  grid->adapt(std::vector<double>(grid->cells()->n_owned()), false, [](const Leaf &) { return 0.0625; });
  const Substrate substrate(grid->cells(), problem.materials);
  GridStep step{0, 1.5, problem.pools({}, 1.5)};
  step.inlets = inlets_of(step.pools, substrate);
  const auto solved = [&] {
    Core core;
    PhaseTimes times;
    return solve_step(substrate, all_liquid.in(grid->fields), step, 1, {1e-10}, core, times);
  };
  const StepEnd pumped = solved();
  step.pools.front().flow_rate.reset();
  step.pools.front().mean = problem.materials.fed().at(pumped.pump_state).value;
  const StepEnd pressed = solved();
  EXPECT_NEAR(pressed.influx(), 0.157, 1e-8);
  EXPECT_LE(pumped.iterations, pressed.iterations + 5);
}

TEST(GridParts, AFlatFrontMovesByItsStride)
{
  Settings settings = settings_with({{{"Reservoir/Insertion depth", "2"},
                                      {"Mesh/Shortcuts", "false"},
                                      {"Mesh/Refinement", "-1"},
                                      {"Output/Times", "0.001"}}});
  const GridProblem problem = *read_case(settings).grid;
  PhaseTimes times;
  GridStepper stepper(problem, {}, MPI_COMM_SELF, times);
  while (stepper.state().time < 0.1)
    stepper.advance(10);
  const double before = stepper.extent().depth;
  stepper.advance(10);
  EXPECT_NEAR(std::log(stepper.extent().depth / before) / problem.controls.stride, 1, 0.15);
}

TEST(GridParts, ShallowCoreSolvesItsRows)
{
  const GridProblem problem = grid_problem({grid_with_gravity, {{"Mesh/Dimension", "3"}}});
  Dice dice(3);
  const std::unique_ptr<Grid> grid = random_grid(problem, dice, MPI_COMM_SELF);
  const Cells &cells = *grid->cells();
  const Substrate substrate(grid->cells(), problem.materials);
  const GridStep step{0, 0.01};
  Balance balance(substrate, all_liquid.in(grid->fields), step);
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

TEST(GridParts, FactorsStandInForAMultigridThatFalters)
{
  const GridProblem problem = grid_problem({grid_with_gravity});
  Grid grid(problem.domain, {{"any", FieldRule::Kind::mean}}, std::make_shared<Window>(), StoredGrid{4},
            MPI_COMM_SELF);
  grid.adapt(std::vector<double>(grid.cells()->n_owned()), false, [](const Leaf &) { return 0.125; });
  SparseRows matrix = grid.cells()->pattern;
  std::vector<double> load(matrix.size()); // of a solution that is 1 everywhere
  for (const bool is_definite : {true, false}) {
    matrix.values.assign(matrix.columns.size(), -1);
    for (int row = 0; row < matrix.size(); ++row) {
      load[row] = is_definite ? 0.1 : -1.1;
      matrix.values[matrix.starts[row]] = load[row] + matrix.starts[row + 1] - matrix.starts[row] - 1;
    }
    load[0] += 1;
    matrix.values[0] += 1;
    const Roles roles{std::vector<char>(load.size(), 1), std::vector<double>(load.size(), 1)};
    Core core;
    std::vector<double> solution;
    SplitSolver(matrix, grid.cells()->halo, roles, {10, 0, true, true}, core).solve(solution, load, 1e-10);
    EXPECT_EQ(core.needs_factors, !is_definite);
    for (const double value : solution)
      ASSERT_NEAR(value, 1, 1e-6);
  }
}

TEST(GridParts, OutlineOfARingHasItsAreaAndBleed)
{
  constexpr int samples = 20;
  Plan plan;
  for (int i = -15 * samples; i < 15 * samples; ++i)
    for (int j = -15 * samples; j < 15 * samples; ++j)
      if (const double r = std::hypot(i + 0.5, j + 0.5) / samples; r > 5.3 && r < 12.6)
        plan[{(i + 15 * samples) / samples - 15, (j + 15 * samples) / samples - 15}] += 1. / square(samples);
  const std::vector<Loop> outline = outline_of(edge_of(plan), true);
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
  const GridProblem problem = grid_problem({grid_with_gravity, {{"Mesh/Dimension", "3"}}});
  const auto grid = graded_grid(problem, 0.25, MPI_COMM_WORLD);
  std::vector<double> &gains = grid->fields[all_liquid.gain];
  for (int i = 0; i < grid->cells()->n_owned(); ++i)
    if (const GridCell &cell = grid->cells()->held[i]; cell.size[0] < 0.3 && meridional(cell.centre).r < 1.8)
      gains[i] = cell.volume;
  const auto moment = [&](int power) {
    double sum = 0;
    for (int i = 0; i < grid->cells()->n_owned(); ++i)
      sum += gains[i] * std::pow(grid->cells()->held[i].centre[2], power);
    return sum_over_ranks(sum, MPI_COMM_WORLD);
  };
  const auto plumes = [&] {
    const auto substrate = std::make_shared<Substrate>(grid->cells(), problem.materials);
    return Plumes(substrate, saturations_in(grid->fields, *substrate), grid->fields,
                  Sources::before(1, problem), 1);
  };
  const double liquid = moment(0);
  const auto far = std::make_shared<TileWindow>(std::vector{Tile{3, 3}});
  const auto near = std::make_shared<TileWindow>(std::vector<Tile>{{-1, -1}, {-1, 0}, {0, -1}, {0, 0}});
  Resting resting;
  // A fall by whole cells is exact. After any other, the centres of partly filled cells are off by up to an
  // eighth of a cell.
  for (const auto &[fall, error] : {std::pair(0.5, 1e-9), std::pair(0.35, 0.25 / 8)}) {
    const double height = moment(1) / liquid;
    resting.take(plumes(), grid->fields, *far, 1);
    grid->move_window(far, {});
    EXPECT_EQ(moment(0), 0);
    EXPECT_NEAR(resting.added_to({}, 1, problem).liquid / liquid, 1, 1e-12);

    grid->move_window(near, resting.wake(*near, 1 + fall / problem.model.gravity, grid->fields, problem));
    EXPECT_NEAR(moment(0) / liquid, 1, 1e-12);
    EXPECT_NEAR(moment(1) / liquid, height - fall, error);
    for (const double saturation : std::vector(plumes().saturations))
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
      const std::vector<double> &gains = grid->fields[all_liquid.gain];
      return sum_over_ranks(std::accumulate(gains.begin(), gains.end(), 0.), MPI_COMM_WORLD);
    };
    const auto count = [&] { return sum_over_ranks(grid->cells()->n_owned(), MPI_COMM_WORLD); };
    const double first = liquid();
    for (const double share_split : {0.2, 0.05, 0., 0.}) {
      std::vector<double> wanted(grid->cells()->n_owned());
      for (double &size : wanted)
        size = dice.uniform(0, 1) < share_split ? 0 : Range::unbounded;
      const double before = count();
      ASSERT_TRUE(grid->adapt(wanted, share_split < 0.1));
      EXPECT_TRUE(share_split > 0 || count() < before);
      EXPECT_NEAR(liquid() / first, 1, 1e-13);
    }
    ASSERT_TRUE(grid->make_room(grid->cells()->reach));
    EXPECT_NEAR(liquid() / first, 1, 1e-13);
  }
}
} // namespace imbibe
