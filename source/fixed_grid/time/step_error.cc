#include <imbibe/collective.h>
#include <imbibe/fixed_grid/time/step_error.h>

namespace imbibe
{
namespace
{
constexpr std::array<const char *, 3> flux_names{"flux x", "flux y", "flux z"};

/// In a probe's saturation, at Refinement 0. A line through the rows then misses by a quarter of it.
constexpr double probe_tolerance = 0.01;

/// An influx below this share of its mean has died away.
constexpr double least_influx = 0.05;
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
  const Cells &cells = at_end.cells();
  const bool is_moist = at_end.substrate->materials.is_moist();
  const std::array earlier{&at_start[flux_names[0]], &at_start[flux_names[1]], &at_start[flux_names[2]]};
  std::vector<double> changes(at_end.all.size());
  std::vector<double> flows(at_end.all.size());
  for (int i = 0; i < cells.n_owned(); ++i) {
    double size = 0;
    double change = 0;
    for (int axis = 0; axis < 3; ++axis) {
      size += square(fluxes[axis][i]);
      change += square(fluxes[axis][i] - (*earlier[axis])[i]);
    }
    // A moist soil moves everywhere, but that matters only near the plume.
    const GridCell &cell = cells.held[i];
    const Plumes::Plume &plume = at_end.of(i);
    if (is_moist && at_end.wetness(i) < Plumes::damp &&
        std::max(cell.bottom() / 2, plume.source.bounds.gap_to(cell.centre[0], cell.centre[1])) >
            plume.length_scale)
      continue;
    // Where the flow has ended, the step cannot be wrong by more than it has moved.
    changes[at_end.numbers[i]] += cell.volume * std::sqrt(std::min(size, change));
    flows[at_end.numbers[i]] += cell.volume * std::sqrt(size);
  }
  sum_over_ranks(changes, cells.communicator());
  sum_over_ranks(flows, cells.communicator());

  double worst = 0;
  for (std::size_t number = 0; number < flows.size(); ++number) {
    const double euler =
        step / 2 * changes[number] / (at_end.all[number].liquid * at_end.all[number].length_scale);
    worst = std::max(worst, std::sqrt(euler / (order == StepOrder::first ? controls.stride : 1)));
    if (order == StepOrder::second && euler > 0)
      worst = std::max(worst, std::cbrt(euler * changes[number] / flows[number]));
  }
  return worst / controls.stride;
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
