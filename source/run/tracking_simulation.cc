#include <imbibe/run/simulation.h>
#include <imbibe/run/tracking_output.h>
#include <imbibe/text/text.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/tracker.h>

namespace imbibe
{
namespace
{
constexpr double worrying_defect = 2e-3;

double largest_contrast(const Mesh &mesh, const Medium &medium)
{
  double largest = 1;
  if (!medium.is_graded())
    return largest;
  std::vector<Point> points(6);
  for (const Mesh::Cell &cell : mesh.cells) {
    std::transform(cell.begin(), cell.end(), points.begin(), [&](int node) { return mesh.nodes[node]; });
    largest = std::max(largest, medium.contrast(points));
  }
  return largest;
}

class Tracking : public Simulation
{
public:
  Tracking(const Case &input, State start, const Ranks &ranks, PhaseTimes &times)
      : input_(input), ranks_(ranks),
        tracker_(input.model, input.numerics, input.stops, std::move(start), ranks.communicator(), times)
  {}

  const Stepper &stepper() const override { return tracker_; }
  void advance(double until) override { tracker_.advance(until); }

  Row statistics() const override { return statistics_row(input_, state(), stage()); }
  std::vector<Row> front() const override { return front_rows(input_, state(), stage()); }

  Row dry_values(const Row &first) const override
  {
    Row row = dry_columns(input_, input_.model.first_radius(), first);
    const double spread = column(first, "front_radius") - column(row, "front_radius");
    row.insert(row.end(), {{"front_angle", column(first, "front_angle")},
                           {"contact_line_speed", spread / column(first, "time")}});
    return row;
  }

  std::string write_fields(const std::filesystem::path &stem) const override
  {
    ranks_.on_root([&] { write_vtu(stem.string() + ".vtu", field_frame(input_, state(), stage())); });
    return ".vtu";
  }

  std::map<std::string, std::string> warnings() const override
  {
    std::map<std::string, std::string> found =
        medium_warning(largest_contrast(stage().mesh, *input_.model.medium));
    if (input_.model.exact_pressure)
      return found;
    if (const double share = ill_posed_share(stage(), input_.model, input_.numerics); share > sliver_share)
      found["ill-posed"] =
          "the model is ill-posed over " + to_text(std::round(100 * share)) +
          " % of the front: the pressure behind it there is below the capillary pressure, so ripples "
          "grow, the shorter the faster. What follows may depend on the mesh";
    if (conservation_defects(state(), stage(), input_.model).largest() > worrying_defect)
      found["defect"] = "a conservation defect passes " + to_text(worrying_defect) +
                        ", and the results may be off by as much. Raise Mesh/Refinement";
    return found;
  }

  /// The ramp at a jump in pore size is of first order. Far below the default level the meshes hardly get
  /// coarser, so there the usual error stands in.
  Convergence convergence() const override
  {
    return {input_.model.medium->deepest_suction() != 1 ? 1 : 1.8,
            input_.refinement < 0 ? usual_tracked_error(input_.refinement) : 0};
  }

  /// Steps lengthen as a front slows, so their count is extrapolated as a power of time.
  double share_done(double end_time) const override
  {
    const double power = std::min(1., time() / (state().next_step * state().steps));
    const double towards_stop = 1 - input_.stops.share_left(tracker_.extent());
    const double tolerance = input_.stops.steady_tolerance;
    const double towards_steady =
        tolerance > 0 ? std::log(state().milestone.change) / std::log(tolerance) : 0;
    return std::max({std::pow(time() / end_time, power), towards_stop, towards_steady});
  }

  std::string work_summary() const override
  {
    return std::to_string(state().steps) + " steps and " + std::to_string(state().rejected_steps) +
           " retried; " + std::to_string(3 * stage().mesh.nodes.size()) + " unknowns and " +
           std::to_string(stage().flow.iterations) + " iterations in the last solve";
  }

  Record save() const override { return record_of(state()); }

private:
  const State &state() const { return tracker_.state(); }
  const Stage &stage() const { return tracker_.stage(); }

  const Case &input_;
  const Ranks &ranks_;
  Tracker tracker_;
};
} // namespace

std::unique_ptr<Simulation> start_tracking(const Case &input, const std::optional<Record> &saved,
                                           const Ranks &ranks, PhaseTimes &times)
{
  return std::make_unique<Tracking>(input, saved ? restored(input.start, *saved) : input.start, ranks, times);
}
} // namespace imbibe
