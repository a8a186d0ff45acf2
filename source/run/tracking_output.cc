#include <imbibe/flow/verification.h>
#include <imbibe/run/simulation.h>
#include <imbibe/run/tracking_output.h>
#include <imbibe/tracking/conservation.h>
#include <imbibe/tracking/motion.h>

#include <map>

namespace imbibe
{
namespace
{
void add_node(Frame<double> &frame, Point position, double pressure, Point velocity, const Scales &scales)
{
  const Point x = scales.position(position);
  const Point u = scales.velocity(velocity);
  frame.points.insert(frame.points.end(), {x.r, x.z, 0});
  frame.arrays[0].values.push_back(pressure * scales.pressure);
  frame.arrays[1].values.insert(frame.arrays[1].values.end(), {u.r, u.z, 0});
}
} // namespace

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
} // namespace imbibe
