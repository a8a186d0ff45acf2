#include "support.h"

#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/fixed_grid/solute/bands.h>
#include <imbibe/fixed_grid/solute/deposit.h>
#include <imbibe/fixed_grid/solute/dispersion.h>
#include <imbibe/fixed_grid/solute/flux_correction.h>
#include <imbibe/fixed_grid/solute/rate_spectrum.h>

namespace imbibe
{
namespace
{
/// A wet square of side 4 in x and z, through which the liquid flows evenly and obliquely.
struct EvenFlow
{
  static constexpr double cell_size = 0.125;
  static constexpr Place flux{0.6, 0, 0.8};

  static Shape square_shape()
  {
    Shape shape{union_of({{0, 0, 1}}), Geometry::plane, {true, false}};
    shape.outline = Outline::rectangle(100, 0.25);
    return shape;
  }

  static std::shared_ptr<const Cells> even_cells(const Domain &domain)
  {
    Grid grid(domain, {{"any", FieldRule::Kind::mean}}, std::make_shared<Window>(), StoredGrid{4},
              MPI_COMM_SELF);
    grid.adapt(std::vector<double>(grid.cells()->n_owned()), false, [](const Leaf &) { return cell_size; });
    return grid.cells();
  }

  EvenFlow()
  {
    for (const Link &link : cells->links)
      currents.outflows[link.from] += currents.link_flows.emplace_back(link.area * flux[link.axis]);
    for (int axis = 0; axis < 3; ++axis)
      currents.fluxes[axis].assign(rooms.size(), flux[axis]);
  }

  /// The amounts in a Gaussian.
  std::vector<double> puff(double x, double z, double width) const
  {
    std::vector<double> amounts;
    for (const GridCell &cell : cells->held)
      amounts.push_back(cell.volume *
                        std::exp(-square(norm({cell.centre[0] - x, cell.centre[2] - z}) / width) / 2));
    return amounts;
  }

  template <typename Function>
  double mean_of(const std::vector<double> &amounts, const Function &function) const
  {
    double sum = 0;
    for (std::size_t i = 0; i < amounts.size(); ++i)
      sum += amounts[i] * function(cells->held[i].centre[0], cells->held[i].centre[2]);
    return sum / total(amounts);
  }

  static double total(const std::vector<double> &amounts)
  {
    return std::accumulate(amounts.begin(), amounts.end(), 0.);
  }

  Domain domain{square_shape()};
  std::shared_ptr<const Cells> cells = even_cells(domain);
  std::vector<double> rooms = std::vector<double>(cells->held.size(), square(cell_size));
  Stencil stencil{*cells, std::vector<char>(rooms.size(), 1)};
  Currents currents{{}, std::vector<double>(rooms.size()), {}};
};

TEST(SoluteParts, GradientsOfALinearFieldAreExact)
{
  const EvenFlow flow;
  std::vector<double> values;
  for (const GridCell &cell : flow.cells->held)
    values.push_back(3 * cell.centre[0] - 2 * cell.centre[2]);
  const auto gradients = flow.stencil.gradients(values);
  for (std::size_t i = 0; i < values.size(); ++i)
    ASSERT_LT(norm({gradients[0][i] - 3, gradients[2][i] + 2}), 1e-12);
}

TEST(SoluteParts, CorrectionsConserveAndMakeNoExtremes)
{
  const EvenFlow flow;
  Dice dice(5);
  std::vector<double> amounts;
  for (const double room : flow.rooms)
    amounts.push_back(room * dice.uniform(1, 2));
  std::vector<double> moves(flow.stencil.pairs.size());
  for (double &move : moves)
    move = flow.rooms.front() * dice.uniform(-5, 5);
  const std::vector<double> before = amounts;
  const std::vector<double> values = concentrations_in(amounts, flow.rooms, *flow.cells);
  FluxCorrection(flow.stencil, values, values, flow.rooms).apply_in_full(moves, amounts);
  EXPECT_NE(amounts, before);
  EXPECT_NEAR(EvenFlow::total(amounts) / EvenFlow::total(before), 1, 1e-13);
  for (const double value : concentrations_in(amounts, flow.rooms, *flow.cells))
    ASSERT_LE(std::abs(value - 1.5), 0.5 + 1e-12);
}

TEST(SoluteParts, APuffIsCarriedWithItsShape)
{
  const EvenFlow flow;
  const Advection advection(flow.stencil, flow.currents);
  std::vector<double> amounts = flow.puff(1.7, -2.4, 0.4);
  for (int step = 0; step < 20; ++step)
    advection.carry({0.05, flow.rooms, flow.rooms}, std::vector<double>(amounts.size()), amounts);
  const std::vector<double> exact = flow.puff(2.3, -1.6, 0.4);
  for (std::size_t i = 0; i < amounts.size(); ++i) // Upwinding alone would miss by 0.3.
    ASSERT_NEAR(amounts[i] / flow.rooms[i], exact[i] / flow.rooms[i], 0.08);
}

TEST(SoluteParts, FlushedCellsPassOnAllThatTheyGet)
{
  const EvenFlow flow;
  std::vector<double> amounts = flow.puff(1, -3, 0.2);
  const double before = EvenFlow::total(amounts);
  Advection(flow.stencil, flow.currents)
      .carry({0.3, flow.rooms, flow.rooms}, std::vector<double>(amounts.size()), amounts);
  EXPECT_NEAR(EvenFlow::total(amounts) / before, 1, 1e-13);
  EXPECT_NEAR(flow.mean_of(amounts, [](double x, double) { return x; }), 1 + 0.3 * 0.6, 5e-3);
  EXPECT_LT(*std::max_element(amounts.begin(), amounts.end()), flow.rooms.front());
}

TEST(SoluteParts, APuffSpreadsByTheWholeTensor)
{
  const EvenFlow flow;
  const double longitudinal = 0.05;
  const double transverse = 0.01;
  Dispersion dispersion(flow.stencil, flow.currents,
                        {longitudinal, transverse, std::vector<double>(flow.rooms.size()), {1, 1, 1}});
  std::vector<double> amounts = flow.puff(2, -2, 0.3);
  for (int step = 0; step < 5; ++step)
    dispersion.spread(0.1, flow.rooms, amounts);
  const auto variance_along = [&](double cosine, double sine) {
    return flow.mean_of(amounts,
                        [&](double x, double z) { return square(cosine * (x - 2) + sine * (z + 2)); });
  };
  EXPECT_NEAR(variance_along(0.6, 0.8), 0.09 + longitudinal, 1e-3);
  EXPECT_NEAR(variance_along(-0.8, 0.6), 0.09 + transverse, 1e-3);
}

/// The least that is found where the function of x and z is the concentration.
template <typename Function>
double narrowest_band(const Function &function)
{
  const EvenFlow flow;
  const auto at = [&](int i) {
    return function(flow.cells->held[i].centre[0], flow.cells->held[i].centre[2]);
  };
  std::vector<double> rises;
  for (const Link &link : flow.cells->links)
    rises.push_back(at(link.to) - at(link.from));
  double width = Range::unbounded;
  for (const Band &band : bands_in(*flow.cells, rises, 0.1))
    width = std::min(width, band.width);
  return width;
}

TEST(SoluteParts, ABandsWidthIsFoundOnAnyBackground)
{
  for (const double background : {0., 3.})
    for (const double height : {1., -0.5})
      EXPECT_NEAR(
          narrowest_band([&](double x, double) { return background + (x > 1 && x < 1.5 ? height : 0); }), 0.5,
          1e-12);
  // A stair of cells makes the chords of a slanted one.
  EXPECT_NEAR(narrowest_band([](double x, double z) { return x + z > -0.3 && x + z < 0.45 ? 1. : 0.; }),
              0.75 / std::sqrt(2), 1e-12);
}

TEST(SoluteParts, AFrontIsNoBand)
{
  EXPECT_EQ(narrowest_band([](double x, double z) { return std::tanh(8 * (x + z / 2 - 1)); }),
            Range::unbounded);
}

TEST(SoluteParts, ADepositHasAThicknessAndAWidth)
{
  const auto expect = [](const char *formula, double thickness, double area) {
    Settings settings = settings_with({{{"Solute/Initial concentration", formula}}});
    const GridProblem problem = read_case(settings).grid.value();
    const Deposit deposit(problem.model.solute.value(), problem.domain);
    EXPECT_NEAR(deposit.thickness() / thickness, 1, 0.05) << formula;
    EXPECT_NEAR(deposit.width() / std::sqrt(area), 1, 0.1) << formula;
  };
  expect("r > 6 && r < 24 && z > -0.3", 0.3, 540 * pi);
  expect("r < 5 && (z > -0.1 || abs(z + 1) < 0.2)", 0.5, 25 * pi);
  expect("(r < 2) * exp(10 * z)", 0.2, 4 * pi);
  expect("abs(x - 10) < 2 && abs(y) < 2 && z > -0.3", 0.3, 16);
}

TEST(SoluteParts, AFewSwiftCellsDoNotSetThePace)
{
  RateSpectrum spectrum;
  spectrum.add(7.9, 1);
  spectrum.add(1000, 0.01);
  EXPECT_DOUBLE_EQ(spectrum.exceeded_by(0.05, MPI_COMM_SELF), 8);
  EXPECT_DOUBLE_EQ(spectrum.exceeded_by(0.005, MPI_COMM_SELF), 1024);
}

TEST(SoluteParts, AColumnsCellsAreJoinedAgain)
{
  const std::unique_ptr<Tree> tree = column_tree(4);
  tree->adapt({0}, false, [](const Leaf &) { return 0.25; });
  std::vector<double> wanted(16, 1);
  wanted.front() = 0.25;
  EXPECT_EQ(tree->adapt(wanted, true, nullptr).value().size(), 9U);
}
} // namespace
} // namespace imbibe
