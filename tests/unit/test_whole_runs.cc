// The whole program, with reservoirs that it does not have.
#include "support.h"

#include <imbibe/app/application.h>
#include <imbibe/run/run.h>
#include <imbibe/same_time.h>
#include <imbibe/text/text.h>
#include <imbibe/text/text_file.h>

namespace imbibe
{
namespace
{
/// Its pressure is a state of its own. It is unsteady and finite, as only a receding drop is.
class Inflated : public Reservoir
{
public:
  explicit Inflated(double rate) : rate_(rate)
  {
    first_state.own["pressure"] = {-0.3};
    capacity = 30;
  }

  Supply supply(const ReservoirState &state) const override { return {1, state.own.at("pressure")[0]}; }

  ReservoirState after(const ReservoirState &start, double end_time,
                       const std::vector<Draw> &draws) const override
  {
    ReservoirState end = Reservoir::after(start, end_time, draws);
    end.own["pressure"][0] += rate_ * (end_time - start.time);
    return end;
  }

private:
  double rate_;
};

/// Its pressure goes from 0 to 1 at time 0.3.
class Switched : public Reservoir
{
public:
  Supply supply(const ReservoirState &state) const override
  {
    return {1, is_reached(0.3, state.time) ? 1. : 0.};
  }
  double next_event(double time) const override { return is_reached(0.3, time) ? Range::unbounded : 0.3; }
};

class WholeRuns : public testing::Test
{
protected:
  WholeRuns()
  {
    reservoir_types().push_back({"inflated",
                                 "",
                                 {{"Reservoir/Inflation", "1.2", Pattern::number(positive), ""}},
                                 [](Settings &settings, const Scales &) {
                                   return std::make_shared<Inflated>(settings.number("Reservoir/Inflation"));
                                 }});
    reservoir_types().push_back(
        {"switched", "", {}, [](Settings &, const Scales &) { return std::make_shared<Switched>(); }});
  }
  ~WholeRuns() override { reservoir_types().resize(reservoir_types().size() - 2); }

  Outcome run(const Values &first, const Values &second = {}) const
  {
    Settings settings = settings_with(
        {{{"Output/Directory", scratch.path.string()}, {"Mesh/Refinement", refinement}}, first, second});
    return run_case(read_case(settings), Ranks(MPI_COMM_SELF), {true, {}});
  }

#ifdef DEBUG // The sanitizers are slow.
  static constexpr const char *refinement = "-2";
  static constexpr double coarseness = 16;
#else
  static constexpr const char *refinement = "0";
  static constexpr double coarseness = 1;
#endif
  Scratch scratch;
};

/// The "rising pressure" of tests/data/variants.csv, at time 1.
constexpr double inflated_volume = 14.370740;
const Values inflated{{"Reservoir/Type", "inflated"},
                      {"Gravity number", "0.2"},
                      {"Initial front/Radius", "1.4"},
                      {"Initial front/Depth", "1.2"}};

TEST_F(WholeRuns, ANewReservoirRunsAndResumesOnBothMethods)
{
  for (const auto &[method, tolerance] : {std::pair("front tracking", 3e-4), {"fixed grid", 5e-3}}) {
    const Outcome whole = run(inflated, {{"Method", method}, {"Output/Times", "0.4"}});
    EXPECT_NEAR(column(whole.last_row, "wetted_volume") / inflated_volume, 1, coarseness * tolerance);
    EXPECT_NEAR(column(whole.last_row, "drawing_pressure"), 0.9, 1e-9);
    EXPECT_LT(column(whole.errors, "influx"), 10 * coarseness * tolerance * column(whole.last_row, "influx"));

    run(inflated, {{"Method", method}, {"Time/End time", "0.4"}, {"Output/Error estimate", "false"}});
    const Outcome resumed =
        run(inflated, {{"Method", method}, {"Resume", "true"}, {"Output/Error estimate", "false"}});
    EXPECT_NEAR(column(resumed.last_row, "influx") / column(whole.last_row, "influx"), 1, 1e-6);
  }
}

/// Without gravity, twice the drive is twice the pace.
TEST_F(WholeRuns, BothMethodsLandOnAnEvent)
{
  const Values dry{{"Initial front/Shape", "dry"}, {"Output/Error estimate", "false"}};
  const double volume = column(run(dry).last_row, "absorbed_volume");
  for (const auto &[method, tolerance] : {std::pair("front tracking", 3e-4), {"fixed grid", 5e-3}}) {
    const Row last =
        run(dry, {{"Reservoir/Type", "switched"}, {"Method", method}, {"Time/End time", "0.65"}}).last_row;
    EXPECT_NEAR(column(last, "absorbed_volume") / volume, 1, coarseness * tolerance);
    EXPECT_NE(read_bytes(scratch.path / "statistics.csv", 1).find("\n0.3,"), std::string::npos);
  }
}

TEST_F(WholeRuns, ANewReservoirIsFittedAndSwept)
{
  std::vector<std::string> words{scratch.file("case.prm", "set Units = dimensionless\n"),
                                 "--set=Output/Directory=" + scratch.path.string(),
                                 "--set=Mesh/Refinement=" + std::string(refinement)};
  for (const auto &[path, value] : inflated)
    words.push_back(std::string("--set=").append(path).append("=").append(value));
  const auto succeeds = [&](std::vector<std::string> more) {
    more.insert(more.begin(), words.begin(), words.end());
    return run_application(more, Ranks(MPI_COMM_SELF)) == finished;
  };
  EXPECT_TRUE(succeeds({"--set=Time/End time=0", "--sweep=Reservoir/Inflation=1,2"}));
  ASSERT_TRUE(
      succeeds({"--set=Reservoir/Inflation=1", "--set=Fit/Parameters=Reservoir/Inflation",
                "--set=Fit/Data=" + scratch.file("data.csv", "time,wetted_volume\n1," +
                                                                 to_text(inflated_volume, 9) + '\n')}));
  const std::string row = split(read_bytes(scratch.path / "fit.csv", 1), "\n")[1];
  EXPECT_NEAR(to_number(split(row, ",")[1]).value(), 1.2, coarseness * 2e-3);
}
} // namespace
} // namespace imbibe
