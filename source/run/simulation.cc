#include <imbibe/run/simulation.h>
#include <imbibe/text/text.h>

namespace imbibe
{
Row with_mark(Row row, const Tables &tables)
{
  if (const auto mark = tables.find("mark.csv"); mark != tables.end()) // without its time
    row.insert(row.end(), mark->second.front().begin() + 1, mark->second.front().end());
  return row;
}

std::map<std::string, std::string> medium_warning(double contrast)
{
  if (contrast <= 2)
    return {};
  return {{"medium",
           "the medium changes by a factor of " + to_text(contrast, 2) +
               " within one cell, and no defect shows the error from that. Check the case with --converge"}};
}

Row leading_columns(const Scales &scales, double time, double radius, Extent extent, double influx)
{
  return {{"time", time * scales.time},
          {"front_radius", radius * scales.length},
          {"front_depth", extent.depth * scales.depth()},
          {"wetted_volume", extent.wetted_volume * scales.volume()},
          {"influx", influx * scales.liquid_volume() / scales.time}};
}

Row dry_columns(const Case &input, double radius, const Row &first)
{
  const Supply supply = input.model.reservoir->early_supply();
  Row row{{"front_radius", radius * input.scales.length},
          {"widest_radius", radius * input.scales.length},
          {"drawing_radius", radius * input.scales.length},
          {"drawing_pressure",
           supply.flow_rate ? column(first, "drawing_pressure") : supply.pressure * input.scales.pressure}};
  for (const auto &cell : input.model.reservoir->columns(input.model.reservoir->first_state))
    row.push_back(cell);
  return row;
}

Row front_row(const Scales &scales, double time, Point position, Point normal, double normal_speed)
{
  return {{"time", time * scales.time},
          {"r", position.r * scales.length},
          {"z", position.z * scales.depth()},
          {"normal_speed", normal_speed * true_speed_ratio(normal, scales.stretch) * scales.speed()}};
}
} // namespace imbibe
