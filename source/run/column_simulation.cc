#include <imbibe/column/column_tracker.h>
#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/io/vtu.h>
#include <imbibe/run/simulation.h>

#include <boost/range/algorithm_ext/push_back.hpp>

namespace imbibe
{
namespace
{
/// Its rows have the columns that the grid's would, which may follow them.
class TrackedColumn : public Simulation
{
public:
  TrackedColumn(const Case &input, const std::optional<Record> &saved, const Ranks &ranks, PhaseTimes &times)
      : input_(input), model_(input.model), scales_(input.scales), ranks_(ranks), times_(times),
        tracker_(input.model, input.stops, input.refinement, input.grid->largest_step, saved)
  {}

  const Stepper &stepper() const override { return tracker_; }
  bool has_solution() const override { return time() > 0; }
  Record save() const override { return state().save(); }
  Convergence convergence() const override { return {2, 1e-6}; }

  void advance(double until) override
  {
    tracker_.advance(until);
    times_.lap(Phase::front);
  }

  Row statistics() const override
  {
    const double volume = scales_.liquid_volume();
    const double held = model_.sample.area * state().wet.pores;
    const bool is_pumped = model_.reservoir->early_supply().flow_rate.has_value();
    Row row = leading_columns(scales_, time(), radius(), tracker_.extent(), tracker_.influx());
    row.insert(row.end(),
               {{"absorbed_volume", state().absorbed * volume},
                {"cells", 1},
                {"drawing_pressure", (is_fed() ? tracker_.flow().pressure : 0) *
                                         (is_pumped ? scales_.known_pressure() : scales_.pressure)},
                {"widest_radius", radius() * scales_.length},
                {"greatest_depth", tracker_.extent().depth * scales_.depth()},
                {"step_size", state().last_step * scales_.time},
                {"volume_defect", held > 0 ? (held + state().drained) / state().absorbed - 1 : 0}});
    if (model_.evaporation)
      row.emplace_back("evaporated_volume", 0);
    if (model_.has_bottom())
      row.emplace_back("strike_through_time", state().bottom_reached * scales_.time);
    if (model_.sample.drains())
      row.emplace_back("drained_volume", state().drained * volume);

    std::vector<ProbeReading> readings;
    for (const Place &probe : input_.grid->probes)
      readings.push_back(reading_at(-probe[2]));
    boost::push_back(row, probe_columns(readings, *input_.grid, scales_));
    if (model_.sample.drains())
      row.emplace_back("outflow", state().drained > 0 ? column(row, "influx") : 0);
    return boost::push_back(row, uptake_columns(input_, state().absorbed));
  }

  Row dry_values(const Row &first) const override
  {
    Row row = dry_columns(input_, radius(), first);
    return boost::push_back(row, probe_columns(first_readings(*input_.grid), *input_.grid, scales_));
  }

  std::vector<Row> front() const override
  {
    const double depth = tracker_.extent().depth;
    const double speed =
        state().bottom_reached > 0 ? 0 : tracker_.flow().flux / model_.medium->porosity({0, -depth});
    return {front_row(scales_, time(), {radius(), -depth}, {0, -1}, speed),
            front_row(scales_, time(), {0, -depth}, {0, -1}, speed)};
  }

  std::vector<Row> profile() const override { return profile_rows(time(), points(), *input_.grid, scales_); }

  std::string write_fields(const std::filesystem::path &stem) const override
  {
    ranks_.on_root([&] { write_piece(stem, frame(), 0, 1); });
    return ".pvtu";
  }

  std::map<std::string, std::string> news() const override
  {
    return strike_through_news(state().bottom_reached, scales_);
  }
  double share_done(double end_time) const override { return std::sqrt(time() / end_time); }

  std::string work_summary() const override
  {
    return std::to_string(state().steps) + " steps and " + std::to_string(state().rejected_steps) +
           " retried";
  }

private:
  const ColumnState &state() const { return tracker_.state(); }
  double radius() const { return input_.grid->area().radius(); }

  bool is_fed() const
  {
    return !model_.reservoir->pools({just_before(time()), (1 - 1e-5) * state().absorbed}, 0, {0}).empty() &&
           time() <= state().dry_at;
  }

  ProbeReading reading_at(double depth) const
  {
    if (const double within = depth - state().top;
        within >= 0 && within <= (1 + 1e-12) * state().wet.depth && state().wet.depth > 0)
      return {1, column_pressure(model_, tracker_.flow(), within)};
    return {0, input_.grid->materials.initial_pressure(depth)};
  }

  /// Down to the bottom, with a jump at the front.
  std::vector<ProfilePoint> points() const
  {
    constexpr int intervals = 32;
    constexpr double past = 1 + 1e-6;
    const double top = state().top;
    const double front = tracker_.extent().depth;
    std::vector<ProfilePoint> all;
    for (const auto &[depth, pressure] :
         column_pressures(model_, tracker_.flow(), state().wet.depth, front > 0 ? intervals : 0))
      all.push_back({top + depth, {front > 0 ? 1. : 0., pressure}});
    std::set<double> dry{0, top / past, past * front, model_.thickness};
    for (const double interface : model_.medium->interfaces())
      dry.insert({interface, past * interface});
    for (const double depth : dry)
      if (depth <= model_.thickness && std::isfinite(depth) && (depth > front || depth < top))
        all.push_back({depth, reading_at(depth)});
    std::sort(all.begin(), all.end());
    return all;
  }

  /// A section from the axis to the side.
  Frame<float> frame() const
  {
    Frame<float> frame{time() * scales_.time,
                       4,
                       {},
                       {},
                       {{"saturation", 1, {}},
                        {"pressure", 1, {}},
                        {"velocity", 3, {}},
                        {"water_content", 1, {}},
                        {"head", 1, {}}}};
    const auto add = [](std::vector<float> &values, const std::vector<double> &more) {
      values.insert(values.end(), more.begin(), more.end());
    };
    for (const auto &[depth, reading, concentration] : points()) {
      if (const auto first = static_cast<std::int32_t>(frame.points.size() / 3); first > 0)
        frame.connectivity.insert(frame.connectivity.end(), {first, first + 1, first - 1, first - 2});
      for (const double r : {0., radius()}) {
        add(frame.points, {r * scales_.length, -depth * scales_.depth(), 0});
        add(frame.arrays[0].values, {reading.saturation});
        add(frame.arrays[1].values, {reading.pressure * (scales_.has_suction ? scales_.pressure : 1)});
        add(frame.arrays[2].values,
            {0, scales_.velocity({0, -reading.saturation * tracker_.flow().flux}).z, 0});
        add(frame.arrays[3].values, {water_content(reading.saturation, {0, -depth}, *input_.grid, scales_)});
        add(frame.arrays[4].values, {reading.pressure * scales_.head()});
      }
    }
    frame.arrays.resize(frame.arrays.size() - (scales_.has_suction ? 0 : 1));
    return frame;
  }

  const Case &input_;
  const Model &model_;
  const Scales &scales_;
  const Ranks &ranks_;
  PhaseTimes &times_;
  ColumnTracker tracker_;
};
} // namespace

std::unique_ptr<Simulation> start_column(const Case &input, const std::optional<Record> &saved,
                                         const Ranks &ranks, PhaseTimes &times)
{
  return std::make_unique<TrackedColumn>(input, saved, ranks, times);
}
} // namespace imbibe
