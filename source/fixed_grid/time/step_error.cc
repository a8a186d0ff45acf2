#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/faces.h>
#include <imbibe/fixed_grid/time/step_error.h>

namespace imbibe
{
namespace
{
constexpr std::array<const char *, 3> flux_names{"flux x", "flux y", "flux z"};

/// In a probe's saturation, at Refinement 0. A line through the rows then misses by a quarter of it, which is
/// less than a reading's own error.
constexpr double probe_tolerance = 0.02;

/// An influx below this share of its mean has died away.
constexpr double least_influx = 0.05;
/// The weather's stride over that of a plume.
constexpr double weather_stride = 0.4;

/// Sums over the cells of the flux, and of its change since the last step.
struct FluxSums
{
  std::vector<double> changes;
  std::vector<double> flows;
};

/// For each plume.
template <typename Weight>
FluxSums sums_of(const Fluxes &fluxes, const Fields &at_start, const Plumes &plumes, const Weight &weight)
{
  const Cells &cells = plumes.cells();
  const std::array earlier{&at_start[flux_names[0]], &at_start[flux_names[1]], &at_start[flux_names[2]]};
  FluxSums sums{std::vector<double>(plumes.all.size()), std::vector<double>(plumes.all.size())};
  for (int i = 0; i < cells.n_owned(); ++i) {
    double size = 0;
    double change = 0;
    for (int axis = 0; axis < 3; ++axis) {
      size += square(fluxes[axis][i]);
      change += square(fluxes[axis][i] - (*earlier[axis])[i]);
    }
    // Where the flow has ended, the step cannot be wrong by more than it has moved.
    const double share = size > 0 ? weight(i) : 0;
    sums.changes[plumes.numbers[i]] += share * std::sqrt(std::min(size, change));
    sums.flows[plumes.numbers[i]] += share * std::sqrt(size);
  }
  sum_over_ranks(sums.changes, cells.communicator());
  sum_over_ranks(sums.flows, cells.communicator());
  return sums;
}

/// A moist soil moves everywhere, but that matters only near the plume.
double volume_near_plume(int i, const Plumes &plumes)
{
  const GridCell &cell = plumes.cells().held[i];
  const Plumes::Plume &plume = plumes.of(i);
  const auto [x, y, height] = plumes.cells().domain.from_inlet(cell.centre);
  const bool is_far =
      plumes.substrate->materials.is_moist() && plumes.wetness(i) < Plumes::damp &&
      std::max((height + cell.size[2] / 2) / 2, plume.source.bounds.gap_to(x, y)) > plume.length_scale;
  return is_far ? 0 : cell.volume;
}

double least_volume(const GridProblem &problem)
{
  return problem.first.liquid * square(problem.first.skin / problem.first.length_scale);
}

double stride_of_weather(const GridProblem &problem)
{
  return (problem.domain.is_covered ? weather_stride : 1) * problem.controls.stride;
}

/// Given Euler's relative error, and the share by which the flow changes.
double excess_of(double euler, double change, StepOrder order, double stride)
{
  return std::max(std::sqrt(euler / (order == StepOrder::first ? stride : 1)),
                  order == StepOrder::second && euler > 0 ? std::cbrt(euler * change) : 0) /
         stride;
}
} // namespace

Fields::Rules flux_rules()
{
  Fields::Rules rules;
  for (const char *name : flux_names)
    rules.push_back({name, FieldRule::Kind::mean});
  return rules;
}

void keep_fluxes(Fluxes fluxes, Fields &fields)
{
  for (int axis = 0; axis < 3; ++axis)
    fields[flux_names[axis]] = std::move(fluxes[axis]);
}

double excess_in_flow(const Fluxes &fluxes, double step, StepOrder order, const Fields &at_start,
                      const Plumes &at_end, const GridControls &controls)
{
  const auto [changes, flows] =
      sums_of(fluxes, at_start, at_end, [&](int i) { return volume_near_plume(i, at_end); });
  double worst = 0;
  for (std::size_t number = 0; number < flows.size(); ++number) {
    const double euler =
        step / 2 * changes[number] / (at_end.all[number].liquid * at_end.all[number].length_scale);
    worst = std::max(worst, excess_of(euler, changes[number] / flows[number], order, controls.stride));
  }
  return worst;
}

double excess_in_weather(const Fluxes &fluxes, double step, double time, StepOrder order,
                         const Fields &at_start, const Plumes &at_end, const GridProblem &problem)
{
  const bool is_bounded = problem.model.sample.is_bounded();
  const auto [changes, flows] = sums_of(fluxes, at_start, at_end, [&](int i) {
    const GridCell &cell = at_end.cells().held[i];
    const double distance = std::min(cell.top(), distance_to_weather(cell, problem));
    return (is_bounded ? cell.volume : volume_near_plume(i, at_end)) / (distance + problem.first.skin);
  });
  const double change = std::accumulate(changes.begin(), changes.end(), 0.);
  const double flow = std::accumulate(flows.begin(), flows.end(), 0.);
  return excess_of(step / 2 * change / (time * flow + least_volume(problem)), change / flow, order,
                   stride_of_weather(problem));
}

double excess_in_outflows(const std::vector<double> &at_end, const std::vector<double> &in_step, double step,
                          double time, const GridProblem &problem)
{
  double change = 0;
  double flow = 0;
  for (std::size_t i = 0; i < at_end.size(); ++i) {
    change += std::abs(at_end[i] - in_step[i]);
    flow += std::max(std::abs(at_end[i]), std::abs(in_step[i]));
  }
  return std::sqrt(step / 2 * change / (time * flow + least_volume(problem))) / stride_of_weather(problem);
}

double excess_in_drying(const std::vector<double> &before, const std::vector<double> &after,
                        const Substrate &substrate, const GridProblem &problem)
{
  std::vector<double> sums(2);
  for (std::size_t i = 0; i < before.size(); ++i) {
    const double distance = distance_to_weather(substrate.cells().held[i], problem) + problem.first.skin;
    sums[0] += std::max(0., before[i] - after[i]) / distance;
    sums[1] += substrate.held[i].storage / distance;
  }
  sum_over_ranks(sums, substrate.cells().communicator());
  return sums[0] / sums[1] / stride_of_weather(problem);
}

double excess_across_regions(const std::vector<double> &before, const std::vector<double> &after,
                             const Substrate &substrate, const GridControls &controls)
{
  constexpr double in_strides = 0.04;
  const Cells &cells = substrate.cells();
  const std::vector<double> first = cells.with_ghosts(before);
  const std::vector<double> last = cells.with_ghosts(after);
  const auto is_full = [&](const std::vector<double> &gains, int i) {
    return gains[i] > (1 - 1e-6) * substrate.held[i].pores;
  };
  std::vector<double> sums{0, std::accumulate(before.begin(), before.end(), 0.),
                           std::accumulate(after.begin(), after.end(), 0.)};
  for (const Link &link : cells.links)
    for (const auto &[fine, coarse] : {std::pair(link.from, link.to), {link.to, link.from}})
      if (link.forward >= 0 && substrate.is_interface(link) && is_full(last, fine) && !is_full(first, fine) &&
          !is_full(first, coarse))
        sums[0] += link.area / cells.held[fine].size[1] *
                   std::max(0., 1 - substrate.curve(coarse).initial_pressure() /
                                        substrate.curve(fine).initial_pressure());
  sum_over_ranks(sums, cells.communicator());
  const double held_up = std::min(1., sums[0] / cells.domain.sheet->feature_size);
  return sums[1] > 0 ? held_up * (sums[2] / sums[1] - 1) / (in_strides * controls.stride) : 0;
}

double excess_in_fall(double fall, const Plumes &at_end, const GridControls &controls)
{
  constexpr double in_strides = 0.25;
  return fall / (in_strides * controls.stride * at_end.largest_length_scale());
}

double excess_at_probes(const std::vector<double> &rates, const std::vector<double> &earlier, double step,
                        const GridControls &controls)
{
  double worst = 0;
  for (std::size_t i = 0; i < rates.size(); ++i)
    worst = std::max(worst, step / 2 * std::min(std::abs(rates[i]), std::abs(rates[i] - earlier[i])));
  return std::sqrt(worst / probe_tolerance) * std::exp2(controls.refinement);
}

double excess_in_influx(double at_end, double in_step, double in_run, const GridControls &controls)
{
  const double size =
      std::max({std::abs(at_end), least_influx * std::abs(in_run), std::numeric_limits<double>::min()});
  // At a front's usual pace the two differ by a little less.
  constexpr double in_strides = 0.4;
  return std::abs(at_end - in_step) / (size * in_strides * controls.stride);
}
} // namespace imbibe
