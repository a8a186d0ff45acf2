#include <imbibe/app/tracking_output.h>
#include <imbibe/front/measures.h>

namespace imbibe
{
Row statistics_row(const Case &input, const State &state, const Stage &stage)
{
  const Front &front = stage.front;
  const Defects defects = conservation_defects(state, stage, input.model);
  return {{"time", state.time},
          {"front_radius", front.radius()},
          {"front_depth", front.depth()},
          {"wetted_volume", wetted_volume(front)},
          {"influx", stage.flow.influx},
          {"front_angle", contact_angle(front, input.angle_distance) / degree},
          {"absorbed_volume", state.absorbed},
          {"drawing_radius", stage.drawing_radius},
          {"contact_line_speed", stage.normal_speed(0) / front.normal(0).r},
          {"volume_defect", defects.volume},
          {"balance_defect", defects.balance},
          {"step_size", state.last_step},
          {"cells", stage.mesh.cells.size()}};
}

std::vector<Row> front_rows(const State &state, const Stage &stage)
{
  std::vector<Row> rows;
  for (std::size_t i = 0; i < stage.mesh.front.size(); ++i) {
    const Point node = stage.mesh.nodes[stage.mesh.front[i]];
    rows.push_back({{"time", state.time},
                    {"r", node.r},
                    {"z", node.z},
                    {"normal_speed", stage.normal_speed(stage.mesh.front_sites[i])}});
  }
  return rows;
}

Frame field_frame(const State &state, const Stage &stage)
{
  return {state.time, stage.mesh.nodes, stage.mesh.cells, stage.flow.pressure, stage.flow.velocity};
}
} // namespace imbibe
