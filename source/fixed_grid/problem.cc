#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
GridControls grid_controls(bool three_dimensional, double refinement)
{
  const double factor = std::exp2(refinement);
  // The error from the edge goes as the cell size there. Only in two dimensions can it be quartered cheaply.
  if (three_dimensional)
    return {12 * factor, 6 * factor, 48 * factor, 2 * factor};
  return {128 * factor, 32 * factor, 1024 * factor * factor, 12 * factor};
}

double ObstacleProblem::reach(double time) const
{
  return std::sqrt(2 * head() * time * model.medium->permeability({0, 0}) / model.medium->porosity({0, 0}));
}

Box box_around(const ObstacleProblem &problem, double room)
{
  const Bounds area = problem.area->bounds();
  Box box{{area.x_min - room, area.y_min - room, 0}, {area.x_max + room, area.y_max + room, 0}, {1, 1, 1}};
  double size = std::max(room / 2, std::max(box.high[0] - box.low[0], box.high[1] - box.low[1]) / 32);
  if (const std::vector<double> interfaces = problem.model.medium->interfaces(); !interfaces.empty()) {
    const double first = interfaces.front();
    size = first * std::exp2(std::round(std::log2(size / first)));
  }

  for (std::size_t d = 0; d < 2; ++d) {
    const bool from_zero = problem.mirrored[d] || !problem.three_dimensional;
    const double start = from_zero ? 0 : (box.low[d] + box.high[d]) / 2;
    const double half_count = std::ceil((box.high[d] - start) / size);
    box.low[d] = from_zero ? 0 : start - half_count * size;
    box.high[d] = start + half_count * size;
    box.cells[d] = static_cast<unsigned int>(from_zero ? half_count : 2 * half_count);
  }
  box.cells[2] = static_cast<unsigned int>(std::ceil(room / size - 1e-9));
  box.low[2] = -size * box.cells[2];
  return box;
}

double layer_size(const std::vector<double> &interfaces, std::size_t layer)
{
  if (layer == interfaces.size())
    return Range::unbounded;
  return layer == 0 ? interfaces[0] : (interfaces[layer] - interfaces[layer - 1]) / 8;
}

double time_to_absorb(const ObstacleProblem &problem, double volume)
{
  // The influx never falls below that of a disc on a half-space, nor the volume below that of a flat film.
  const double radius = problem.area->feature_size();
  const double by_influx = volume / (4 * radius);
  const double by_film = square(volume / (pi * radius * radius)) / 2;
  return std::min(by_influx, by_film) / problem.head();
}

double estimated_unknowns(const ObstacleProblem &problem, double time)
{
  const GridControls &controls = problem.controls;
  const Bounds area = problem.area->bounds();
  const double reach = problem.reach(time);
  const double length = (area.x_max - area.x_min) / reach + 2;
  const double width = (area.y_max - area.y_min) / reach + 2;
  double fineness = controls.across_depth; // cells along an interface or the front, in one reach
  const std::vector<double> interfaces = problem.model.medium->interfaces();
  for (std::size_t layer = 0; layer < interfaces.size(); ++layer)
    fineness = std::max(fineness, reach / layer_size(interfaces, layer));
  if (!problem.three_dimensional)
    return length * (4 * fineness + square(controls.in_bulk)) +
           10 * square(controls.around_edge) * std::log(controls.at_edge);
  const double edge =
      2 * (area.x_max - area.x_min + area.y_max - area.y_min) / std::min(reach, problem.area->feature_size());
  const double copies = (problem.mirrored[0] ? 2 : 1) * (problem.mirrored[1] ? 2 : 1);
  const double across = std::min(width, 8 * problem.area->feature_size() / reach + 2);
  return (length * across * (10 * square(fineness) + 2 * std::pow(controls.in_bulk, 3)) +
          20 * edge * controls.at_edge * square(controls.around_edge)) /
         copies;
}
} // namespace imbibe
