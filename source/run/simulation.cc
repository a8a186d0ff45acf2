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

std::map<std::string, std::string> strike_through_news(double time, const Scales &scales)
{
  if (time == 0)
    return {};
  return {{"bottom", "Strike-through: the liquid reached the bottom at t = " +
                         scales.in_words(time * scales.time, "s", 4)}};
}

Row leading_columns(const Scales &scales, double time, double radius, Extent extent, double influx)
{
  return {{"time", time * scales.time},
          {"front_radius", radius * scales.length},
          {"front_depth", extent.depth * scales.depth()},
          {"wetted_volume", extent.wetted_volume * scales.volume()},
          {"influx", influx * scales.liquid_volume() / scales.time}};
}

Row uptake_columns(const Case &input, double absorbed)
{
  const Scales &scales = input.scales;
  const double depth = absorbed / input.model.sample.area * scales.porosity * scales.depth();
  Row row{{"infiltration", depth}};
  if (scales.si)
    row.emplace_back("uptake", depth * scales.density);
  return row;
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
