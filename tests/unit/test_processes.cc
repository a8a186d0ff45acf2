// Whole runs on the grid, with processes that it does not have. Each is one file beside this.
#include "age.h"
#include "leak.h"
#include "support.h"

#include <imbibe/run/run.h>

namespace imbibe
{
namespace
{
/// Within its wall the flow is one-dimensional.
const Values flat_column{{"Reservoir/Insertion depth", "2"}, {"Mesh/Refinement", "-1"}};

Outcome run_with(const std::shared_ptr<const Process> &process, const Scratch &scratch,
                 std::vector<Values> values)
{
  values.push_back({{"Output/Directory", scratch.path.string()}, {"Output/Fields", "false"}});
  Settings settings = settings_with(values);
  Case input = read_case(settings);
  input.grid->add(process);
  return run_case(input, Ranks(MPI_COMM_SELF), {true, {}});
}
} // namespace

TEST(NewProcesses, SwitchEveryShortcutOff)
{
  Settings settings = settings_with({flat_column});
  GridProblem problem = *read_case(settings).grid;
  EXPECT_EQ(problem.controls.shortcuts, (std::set{Shortcut::single_step, Shortcut::rim_alone}));
  problem.add(std::make_shared<Age>());
  EXPECT_TRUE(problem.controls.shortcuts.empty());
}

/// What has entered a flat front by the time t is as the root of t, and lies in the order in which it came.
TEST(NewProcesses, ACarriedFieldFollowsTheLiquidAndResumes)
{
  const Scratch scratch;
  const auto age = std::make_shared<Age>();
  const Row whole = run_with(age, scratch, {flat_column, {{"Output/Times", "0.4"}}}).last_row;
  EXPECT_NEAR(column(whole, "mean_age"), 2. / 3, 0.01);
  EXPECT_NEAR(column(whole, "depth_of_age") / column(whole, "front_depth"), 5. / 8, 0.04);

  run_with(age, scratch, {flat_column, {{"Time/End time", "0.4"}}});
  const Row resumed = run_with(age, scratch, {flat_column, {{"Resume", "true"}}}).last_row;
  for (const char *name : {"mean_age", "depth_of_age"})
    EXPECT_NEAR(column(resumed, name), column(whole, name), 1e-7);
}

/// In the end all that enters a sheet leaks out of it.
TEST(NewProcesses, ABoundaryKeepsItsLedgerAndLandsOnItsEvent)
{
  const Scratch scratch;
  const Values sheet{
      {"Medium/Thickness", "0.1"}, {"Mesh/Refinement", "-1"}, {"Output/Error estimate", "false"}};
  const auto leak = std::make_shared<Leak>(0.05, 0.3);
  EXPECT_EQ(column(run_with(leak, scratch, {sheet, {{"Time/End time", "0.3"}}}).last_row, "leaked_volume"),
            0);
  const Row last = run_with(leak, scratch, {sheet, {{"Time/End time", "40"}, {"Resume", "true"}}}).last_row;
  EXPECT_LT(std::abs(column(last, "volume_defect")), 1e-8);
  EXPECT_NEAR(column(last, "leaked_volume") + column(last, "wetted_volume"), column(last, "absorbed_volume"),
              1e-6);

  // A thin sheet leaks out to the radius x: flux (x^2 ln(x / R) / 2 - (x^2 - R^2) / 4) = thickness.
  const double x = std::sqrt(column(last, "influx") / (0.05 * pi));
  const double effective = 1 - 2 * std::log(2) / pi * 0.1;
  EXPECT_NEAR(0.05 * (square(x) * std::log(x / effective) / 2 - (square(x) - square(effective)) / 4), 0.1,
              5e-3);
}
} // namespace imbibe
