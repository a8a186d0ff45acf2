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
/// The velocity along an interface jumps, so the cells below one get nodes of their own on it.
void split_interfaces(Frame &frame, const Medium &medium)
{
  const std::vector<double> depths = medium.interfaces();
  std::map<int, int> copies;
  for (Mesh::Cell &cell : frame.cells) {
    const Point centre = (1. / 3) * (frame.nodes[cell[0]] + frame.nodes[cell[1]] + frame.nodes[cell[2]]);
    for (int &node : cell) {
      const Point x = frame.nodes[node];
      if (centre.z > x.z || !std::binary_search(depths.begin(), depths.end(), -x.z))
        continue;
      if (copies.try_emplace(node, frame.nodes.size()).second) {
        const Point above = frame.velocity[node];
        frame.nodes.push_back(x);
        frame.pressure.push_back(frame.pressure[node]);
        frame.velocity.push_back({above.r * medium.permeability(centre) / medium.permeability(x), above.z});
      }
      node = copies[node];
    }
  }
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

Frame field_frame(const Case &input, const State &state, const Stage &stage)
{
  const Scales &scales = input.scales;
  Frame frame{state.time * scales.time, stage.mesh.nodes, stage.mesh.cells, stage.flow.pressure,
              stage.flow.velocity};
  split_interfaces(frame, *input.model.medium);
  for (std::size_t node = 0; node < frame.nodes.size(); ++node) {
    frame.nodes[node] = scales.position(frame.nodes[node]);
    frame.pressure[node] *= scales.pressure;
    frame.velocity[node] = scales.velocity(frame.velocity[node]);
  }
  return frame;
}
} // namespace imbibe
