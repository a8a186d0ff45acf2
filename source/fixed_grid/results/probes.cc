#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/probes.h>

namespace imbibe
{
namespace
{
/// A point on a side belongs to the cell further out, or to the upper one; the margin keeps rounding out of
/// it.
bool holds_probe(const GridCell &cell, const Place &probe)
{
  for (int axis = 0; axis < 3; ++axis) {
    const double nudged = axis == 2 ? std::min(probe[2] * (1 - 1e-9), -1e-12)
                                    : probe[axis] + 1e-9 * (1 + std::abs(probe[axis]));
    if (cell.size[axis] > 0 && std::abs(nudged - cell.centre[axis]) >= cell.size[axis] / 2)
      return false;
  }
  return cell.volume > 0;
}

/// Along each axis, from the neighbours in the same layer on the point's side, or else on the other. No link
/// crosses a wall. Across the axis of symmetry the slope is 0.
double value_at(const Place &probe, int own, const Cells &cells, const std::vector<double> &values)
{
  const GridCell &cell = cells.held[own];
  std::array<std::array<double, 2>, 3> slopes{};
  std::array<std::array<int, 2>, 3> counts{};
  for (const Link &link : cells.links)
    if (const int other = link.from + link.to - own;
        (link.from == own || link.to == own) && cells.held[other].layer == cell.layer) {
      const double gap = cells.held[other].centre[link.axis] - cell.centre[link.axis];
      const int side = gap * (probe[link.axis] - cell.centre[link.axis]) >= 0 ? 0 : 1;
      slopes[link.axis][side] += (values[other] - values[own]) / gap;
      ++counts[link.axis][side];
    }
  double value = values[own];
  for (int axis = 0; axis < 3; ++axis)
    if (const int side = counts[axis][0] > 0 || axis < 2 ? 0 : 1; counts[axis][side] > 0)
      value += slopes[axis][side] / counts[axis][side] * (probe[axis] - cell.centre[axis]);
  return value;
}
} // namespace

std::vector<ProbeReading> read_probes(const Cells &cells, const std::vector<double> &states,
                                      const GridProblem &problem)
{
  if (problem.probes.empty())
    return {};
  std::vector<double> saturations(states.size());
  for (std::size_t i = 0; i < states.size(); ++i)
    saturations[i] = problem.curves[cells.held[i].layer].at(states[i]).value.saturation;
  std::vector<ProbeReading> readings;
  for (Place probe : problem.probes) {
    if (const double core = cells.lattice.window.core(); core > 0)
      probe[0] = std::max(probe[0], core * cells.lattice.unit());
    ProbeReading reading{0, 0};
    for (int i = 0; i < cells.n_owned(); ++i)
      if (holds_probe(cells.held[i], probe)) {
        // Near saturation only the state tells the pressure, and away from it the saturation is the smoother.
        constexpr double nearly_full = 0.97;
        const Retention &curve = problem.curves[cells.held[i].layer];
        const double saturation = std::clamp(value_at(probe, i, cells, saturations), 0., 1.);
        reading = {saturation, curve.pressure(saturation < nearly_full ? curve.state_holding(saturation)
                                                                       : value_at(probe, i, cells, states))};
      }
    readings.push_back({sum_over_ranks(reading.saturation, cells.communicator()),
                        sum_over_ranks(reading.pressure, cells.communicator())});
  }
  return readings;
}

std::vector<ProbeReading> first_readings(const GridProblem &problem)
{
  const Model &model = problem.model;
  std::vector<ProbeReading> readings;
  for (const Place &probe : problem.probes) {
    const Retention &curve = problem.curves[model.medium->layer_at(meridional(probe))];
    const double pressure = !problem.background
                                ? curve.initial_pressure()
                                : -model.soil.initial_head / model.soil.capillary_length -
                                      (std::isfinite(model.soil.water_table) ? model.gravity * probe[2] : 0);
    readings.push_back(
        {problem.background ? curve.at(curve.state_at(pressure)).value.saturation : 0, pressure});
  }
  return readings;
}

double water_content(double saturation, Point place, const GridProblem &problem, const Scales &scales)
{
  const Soil &soil = problem.model.soil;
  const auto layer = static_cast<int>(problem.model.medium->layer_at(place));
  double empty = scales.si ? scales.porosity : soil.empty_shares.front();
  try {
    empty *= problem.model.medium->porosity(place);
  } catch (const StageFailure &) { // as in cell_of()
  }
  return empty * (1 / soil.empty_shares[layer] - (1 - saturation) * problem.capacity(layer));
}

Row probe_columns(const std::vector<ProbeReading> &readings, const GridProblem &problem, const Scales &scales)
{
  Row row;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::string number = std::to_string(i + 1);
    row.emplace_back("water_content_" + number,
                     water_content(readings[i].saturation, meridional(problem.probes[i]), problem, scales));
    row.emplace_back("head_" + number, readings[i].pressure * scales.head());
  }
  return row;
}
} // namespace imbibe
