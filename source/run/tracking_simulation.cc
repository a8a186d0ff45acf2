#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/flow/verification.h>
#include <imbibe/io/vtu.h>
#include <imbibe/run/simulation.h>
#include <imbibe/text/text.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/motion.h>
#include <imbibe/tracking/ripples.h>
#include <imbibe/tracking/tracker.h>

#include <boost/range/algorithm_ext/push_back.hpp>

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

void add_node(Frame<double> &frame, Point position, double pressure, Point velocity, const Scales &scales)
{
  const Point x = scales.position(position);
  const Point u = scales.velocity(velocity);
  frame.points.insert(frame.points.end(), {x.r, x.z, 0});
  frame.arrays[0].values.push_back(pressure * scales.pressure);
  frame.arrays[1].values.insert(frame.arrays[1].values.end(), {u.r, u.z, 0});
}

Row statistics_row(const Case &input, const State &state, const Stage &stage)
{
  const Scales &scales = input.scales;
  const Front &front = stage.front;
  const Defects defects = conservation_defects(state, stage, input.model);
  Row row = leading_columns(scales, state.time, front.radius(), extent_of(state, front), stage.flow.influx);
  row.insert(row.end(),
             {{"front_angle", contact_angle(front, input.angle_distance, scales.stretch) / degree},
              {"absorbed_volume", state.absorbed * scales.liquid_volume()},
              {"drawing_radius", stage.supply.radius * scales.length},
              {"contact_line_speed",
               contact_line_velocity(stage, input.model, input.numerics, state.last_step) * scales.speed()},
              {"widest_radius", furthest_along(front, {1, 0}) * scales.length},
              {"greatest_depth", furthest_along(front, {0, -1}) * scales.depth()},
              {"step_size", state.last_step * scales.time},
              {"cells", stage.mesh.cells.size()},
              {"volume_defect", defects.volume}});
  if (defects.balance)
    row.emplace_back("balance_defect", *defects.balance);
  if (const auto &exact = input.model.exact_pressure) {
    const FlowErrors errors = errors_against(*exact, input.model.gravity, stage.mesh, stage.flow);
    row.insert(row.end(), {{"pressure_error", errors.pressure},
                           {"largest_pressure_error", errors.largest_pressure},
                           {"largest_velocity_error", errors.largest_velocity}});
  }
  row.emplace_back("drawing_pressure", stage.supply.pressure * scales.pressure);
  boost::push_back(row, input.model.reservoir->columns(state));
  return row;
}

std::vector<Row> front_rows(const Case &input, const State &state, const Stage &stage)
{
  std::vector<Row> rows;
  for (std::size_t i = 0; i < stage.mesh.front.size(); ++i)
    rows.push_back(front_row(input.scales, state.time, stage.mesh.nodes[stage.mesh.front[i]],
                             stage.front.normal(stage.mesh.front_sites[i]),
                             stage.normal_speed(stage.mesh.front_sites[i])));
  return rows;
}

/// Down to the front, behind which the pores are full.
std::vector<Row> axis_rows(const Case &input, const State &state, const Stage &stage)
{
  const Scales &scales = input.scales;
  std::map<double, double> pressures; // by the depth
  for (std::size_t node = 0; node < stage.mesh.nodes.size(); ++node)
    if (const Point at = stage.mesh.nodes[node]; at.r == 0)
      pressures[std::abs(at.z)] = stage.flow.pressure[node];
  std::vector<Row> rows;
  rows.reserve(pressures.size());
  for (const auto &[depth, pressure] : pressures) {
    const Point at{0, -depth};
    const double content = scales.porosity * input.model.medium->porosity(at) /
                           input.model.soil.empty_shares[input.model.medium->layer_at(at)];
    rows.push_back(profile_row(scales, state.time, depth, content, pressure));
  }
  return rows;
}

Frame<double> field_frame(const Case &input, const State &state, const Stage &stage)
{
  const std::vector<Point> &nodes = stage.mesh.nodes;
  const Flow &flow = stage.flow;
  Frame<double> frame{state.time * input.scales.time, 6, {}, {}, {{"pressure", 1, {}}, {"velocity", 3, {}}}};
  for (std::size_t node = 0; node < nodes.size(); ++node)
    add_node(frame, nodes[node], flow.pressure[node], flow.velocity[node], input.scales);

  // The velocity along an interface jumps, so the cells below one get nodes of their own on it.
  const Medium &medium = *input.model.medium;
  const std::vector<double> depths = medium.interfaces();
  std::map<int, int> copies;
  for (const Mesh::Cell &cell : stage.mesh.cells) {
    const Point centre = (1. / 3) * (nodes[cell[0]] + nodes[cell[1]] + nodes[cell[2]]);
    for (const int node : cell) {
      const Point x = nodes[node];
      const Point above = flow.velocity[node];
      const bool is_split = centre.z <= x.z && std::binary_search(depths.begin(), depths.end(), -x.z);
      if (is_split && copies.try_emplace(node, frame.points.size() / 3).second)
        add_node(frame, x, flow.pressure[node],
                 {above.r * medium.permeability(centre) / medium.permeability(x), above.z}, input.scales);
      frame.connectivity.push_back(is_split ? copies[node] : node);
    }
  }
  return frame;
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

  std::vector<Row> profile() const override { return axis_rows(input_, state(), stage()); }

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
    if (const double share = ill_posed_share(stage(), input_.model, input_.numerics);
        share > sliver_share && !is_nearly_over())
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
  /// Too little liquid is still to come to change a result.
  bool is_nearly_over() const { return state().absorbed > 0.995 * input_.stops.capacity; }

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
