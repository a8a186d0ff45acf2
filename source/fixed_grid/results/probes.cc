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
double value_at(const Place &probe, int own, const Substrate &substrate, const std::vector<double> &values)
{
  const Cells &cells = substrate.cells();
  const GridCell &cell = cells.held[own];
  std::array<std::array<double, 2>, 3> slopes{};
  std::array<std::array<int, 2>, 3> counts{};
  for (const Link &link : cells.links)
    if (const int other = link.from + link.to - own;
        (link.from == own || link.to == own) && !substrate.is_interface(link)) {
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

const Retention &curve_at(const Place &probe, const GridProblem &problem)
{
  return problem.materials.curve(static_cast<int>(problem.model.medium->layer_at(meridional(probe))));
}
} // namespace

std::vector<double> values_at(const std::vector<Place> &probes, const Substrate &substrate,
                              const std::vector<double> &values)
{
  const Cells &cells = substrate.cells();
  std::vector<double> found;
  for (Place probe : probes) {
    if (const double inner = cells.window->inner_radius(); inner > 0)
      probe[0] = std::max(probe[0], inner * cells.domain.unit());
    double &value = found.emplace_back();
    for (int i = 0; i < cells.n_owned(); ++i)
      if (holds_probe(cells.held[i], probe))
        value = value_at(probe, i, substrate, values);
  }
  sum_over_ranks(found, cells.communicator());
  return found;
}

std::vector<ProbeReading> read_probes(const Substrate &substrate, const std::vector<double> &states,
                                      const std::vector<double> &suction_factors, const GridProblem &problem)
{
  if (problem.probes.empty())
    return {};
  std::vector<double> of_cells(states.size());
  for (std::size_t i = 0; i < states.size(); ++i)
    of_cells[i] = substrate.curve(i).at(states[i]).value.saturation;
  const std::vector<double> saturations = values_at(problem.probes, substrate, of_cells);
  const std::vector<double> their_states = values_at(problem.probes, substrate, states);
  const std::vector<double> factors = substrate.materials.has_hysteresis()
                                          ? values_at(problem.probes, substrate, suction_factors)
                                          : std::vector<double>(saturations.size(), 1);
  std::vector<ProbeReading> readings;
  for (std::size_t i = 0; i < saturations.size(); ++i) {
    // Near saturation only the state tells the pressure, and away from it the saturation is the smoother.
    constexpr double nearly_full = 0.97;
    const Retention &curve = curve_at(problem.probes[i], problem);
    const double saturation = std::clamp(saturations[i], 0., 1.);
    readings.push_back(
        {saturation,
         std::max(1., factors[i]) *
             curve.pressure(saturation < nearly_full ? curve.state_holding(saturation) : their_states[i])});
  }
  return readings;
}

std::vector<ProbeReading> first_readings(const GridProblem &problem)
{
  std::vector<ProbeReading> readings;
  for (const Place &probe : problem.probes) {
    const Retention &curve = curve_at(probe, problem);
    readings.push_back({curve.at(problem.materials.initial_state(-probe[2])).value.saturation,
                        problem.materials.initial_pressure(-probe[2])});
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
  } catch (const StageFailure &) { // as in Materials::of()
  }
  return empty * problem.materials.content(layer, saturation);
}

std::vector<ProfilePoint> profile_of(const Substrate &substrate, const std::vector<double> &states,
                                     const std::vector<double> &suction_factors,
                                     const std::vector<double> &concentrations, double depth)
{
  const Cells &cells = substrate.cells();
  const Domain &domain = cells.domain;
  const double axis = domain.axis() + cells.window->inner_radius() * domain.unit();
  std::vector<ProfilePoint> own;
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const GridCell &cell = cells.held[i];
        cell.top() < depth && holds_probe(cell, {axis, 0, cell.centre[2]}))
      own.push_back({-cell.centre[2],
                     {substrate.curve(i).at(states[i]).value.saturation,
                      suction_factors[i] * substrate.curve(i).pressure(states[i])},
                     concentrations.empty() ? std::nullopt : std::optional(concentrations[i])});
  std::vector<ProfilePoint> all = gathered(own, cells.communicator());
  std::sort(all.begin(), all.end());
  return all;
}

Row profile_row(const Scales &scales, double time, double depth, double content, double pressure)
{
  return {{"time", time * scales.time},
          {"depth", depth * scales.depth()},
          {"water_content", content},
          {"head", pressure * scales.known_head()}};
}

std::vector<Row> profile_rows(double time, const std::vector<ProfilePoint> &profile,
                              const GridProblem &problem, const Scales &scales)
{
  std::vector<Row> rows;
  rows.reserve(profile.size());
  for (const auto &[depth, reading, concentration] : profile) {
    rows.push_back(
        profile_row(scales, time, depth,
                    water_content(reading.saturation, {problem.domain.axis(), -depth}, problem, scales),
                    reading.pressure));
    if (concentration)
      rows.back().emplace_back("concentration", *concentration);
  }
  return rows;
}

Row probe_columns(const std::vector<ProbeReading> &readings, const GridProblem &problem, const Scales &scales)
{
  Row row;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const std::string number = std::to_string(i + 1);
    row.emplace_back("water_content_" + number,
                     water_content(readings[i].saturation, meridional(problem.probes[i]), problem, scales));
    row.emplace_back("head_" + number, readings[i].pressure * scales.known_head());
  }
  return row;
}
} // namespace imbibe
