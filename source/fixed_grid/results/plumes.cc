#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/plumes.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/same_time.h>

namespace imbibe
{
namespace
{
/// A lower peak would be lost among the solver's errors.
constexpr double faintest_peak = 1e-7;

/// A gain below this share of the largest loss has no front, and the reverse.
constexpr double least_of_other = 0.05;
/// A cell remembers a peak while it has this share of it.
constexpr double near_front = 0.25;

constexpr double widths_in_column = 1.5;
constexpr double thicknesses_in_sheet = 8;
constexpr double widths_in_plane = 3; // of a sheet that is seen from above
constexpr double share_of_rise = 0.4; // There gravity is what makes a sharp front of first order.
constexpr double least_width = 0.1;   // of the source's feature size
} // namespace

std::vector<double> saturations_in(const Fields &fields, const Substrate &substrate)
{
  std::vector<double> values = fields[all_liquid.gain];
  const std::vector<double> *without =
      substrate.materials.has_undisturbed() ? &fields[undisturbed_liquid.gain] : nullptr;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (const double pores = substrate.held[i].pores; pores > 0)
      values[i] = (values[i] - (without == nullptr ? 0 : (*without)[i])) / pores;
  return substrate.cells().with_ghosts(std::move(values));
}

std::vector<double> guessed_saturations_in(const Fields &fields, const Substrate &substrate)
{
  std::vector<double> values = fields[all_liquid.state];
  const std::vector<double> *without =
      substrate.materials.has_undisturbed() ? &fields[undisturbed_liquid.state] : nullptr;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const CellMaterial &material = substrate.held[i];
    const auto saturation = [&](double state) {
      return substrate.curve(i).at(material.initial_state + state).value.saturation;
    };
    const double other = without == nullptr ? 0 : (*without)[i];
    values[i] = values[i] == other || material.pores == 0
                    ? 0
                    : material.storage / material.pores *
                          (saturation(values[i]) -
                           (without == nullptr ? material.initial.saturation : saturation(other)));
  }
  return substrate.cells().with_ghosts(std::move(values));
}

Plumes::Plumes(std::shared_ptr<const Substrate> on, std::vector<double> of_held, const Fields &fields,
               std::shared_ptr<const Sources> sources, double time)
    : substrate(std::move(on)), saturations(std::move(of_held)), numbers(saturations.size()),
      sources_(std::move(sources)), their_sources_{0}
{
  if (!sources_->is_single())
    assign_cells();
  for (const int source : their_sources_)
    all.push_back({(*sources_)[source]});
  find_peaks(fields, time);
  find_length_scales();
}

void Plumes::assign_cells()
{
  std::vector<int> own;
  for (std::size_t i = 0; i < numbers.size(); ++i)
    if (const GridCell &cell = cells().held[i]; cell.volume > 0) {
      const auto [x, y, height] = cells().domain.from_inlet(cell.centre);
      numbers[i] = sources_->nearest(x, y);
      if (own.empty() || own.back() != numbers[i])
        own.push_back(numbers[i]);
    }
  const auto distinct = [](std::vector<int> values) {
    std::sort(values.begin(), values.end());
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
  };
  own.push_back(0); // That of the hidden cells.
  their_sources_ = distinct(gathered(distinct(own), cells().communicator()));
  std::vector<int> places(their_sources_.back() + 1);
  for (std::size_t number = 0; number < their_sources_.size(); ++number)
    places[their_sources_[number]] = static_cast<int>(number);
  for (int &number : numbers)
    number = places[number];
}

/// Where the undisturbed soil has dried out, the excess over it has a spike that no mesh resolves.
double Plumes::depth_of_skin() const
{
  constexpr double share_of_mean_depth = 0.2;
  if (!substrate->materials.can_dry || !substrate->materials.has_undisturbed() || cells().domain.is_sheet())
    return 0;
  std::vector<double> sums(2);
  for (int i = 0; i < cells().n_owned(); ++i) {
    sums[0] += std::abs(saturations[i]) * substrate->held[i].pores;
    sums[1] -= std::abs(saturations[i]) * substrate->held[i].pores * cells().held[i].centre[2];
  }
  sum_over_ranks(sums, cells().communicator());
  return sums[0] > 0 ? share_of_mean_depth * sums[1] / sums[0] : 0;
}

/// A covered sample's loss has such a spike too. So its peak counts only as far as an exponential's would,
/// which is twice the mean that it weights itself.
double Plumes::resolved_loss(double peak) const
{
  if (!substrate->materials.can_dry)
    return peak;
  std::vector<double> sums(2);
  for (int i = 0; i < cells().n_owned(); ++i)
    if (const double loss = -saturations[i]; loss > 0) {
      sums[0] += loss * substrate->held[i].pores;
      sums[1] += loss * loss * substrate->held[i].pores;
    }
  sum_over_ranks(sums, cells().communicator());
  return sums[0] > 0 ? std::min(peak, 2 * sums[1] / sums[0]) : peak;
}

void Plumes::find_peaks(const Fields &fields, double time)
{
  // What a covered sample has lost is judged by itself, in one more entry.
  const bool is_covered = cells().domain.is_covered;
  std::vector<double> peaks(all.size() + 1, faintest_peak);
  const double skin = depth_of_skin();
  for (int i = 0; i < cells().n_owned(); ++i) {
    if (-cells().held[i].centre[2] < skin)
      continue;
    double &peak = is_covered && saturations[i] < 0 ? peaks.back() : peaks[numbers[i]];
    peak = std::max(peak, std::abs(saturations[i]));
  }
  max_over_ranks(peaks, cells().communicator());
  if (is_covered) {
    least_gain_ = least_of_other * resolved_loss(peaks[1]);
    peaks = {std::max(peaks[0], least_gain_), std::max(peaks[1], least_of_other * peaks[0])};
  }
  // What lies where a drop is about to land is only the fringe of its neighbours.
  for (std::size_t number = 0; number < all.size(); ++number)
    all[number].peak = is_reached(time, all[number].source.landing) ? 1 : peaks[number];

  // A covered sample's own water settles too, and what little it gains by that is no earlier plume.
  const double least = is_covered ? 2 * least_of_other * peaks.front() : 0;
  fullest = cells().with_ghosts(fields[memory().name]);
  for (std::size_t i = 0; i < fullest.size(); ++i)
    fullest[i] = is_covered && saturations[i] < 0 ? peaks.back()
                 : fullest[i] > 0
                     ? std::min(of(i).peak, std::max({fullest[i], std::abs(saturations[i]), least}))
                     : of(i).peak;
}

void Plumes::find_length_scales()
{
  // For each plume: its depth and how far it has passed its source's edge; its liquid, and that times either.
  std::vector<double> furthest(2 * all.size(), -Range::unbounded);
  std::vector<double> sums(3 * all.size());
  for (int i = 0; i < cells().n_owned(); ++i) {
    if (saturations[i] == 0)
      continue;
    const GridCell &cell = cells().held[i];
    const std::size_t first = 2 * numbers[i];
    const double liquid = std::abs(saturations[i]) * substrate->held[i].pores;
    const auto [x, y, height] = cells().domain.from_inlet(cell.centre);
    const double gap = of(i).source.bounds.gap_to(x, y) / cells().domain.plan_stretch();
    sums[3 * numbers[i]] += liquid;
    sums[3 * numbers[i] + 2] += liquid * gap;

    sums[3 * numbers[i] + 1] += liquid * height;
    if (const double beyond = wetness(i) - 0.5; beyond >= 0) {
      furthest[first] = std::max(furthest[first], beyond * cell.size[2] + height);
      furthest[first + 1] = std::max(furthest[first + 1], beyond * cell.size[0] + gap);
    }
  }
  max_over_ranks(furthest, cells().communicator());
  sum_over_ranks(sums, cells().communicator());

  const Domain &domain = cells().domain;
  const double furthest_bleed = domain.is_sheet() ? std::min(widths_in_plane * domain.sheet->feature_size,
                                                             share_of_rise / std::abs(domain.down))
                                : std::isfinite(domain.depth) ? thicknesses_in_sheet * domain.depth
                                                              : 0;
  for (std::size_t number = 0; number < all.size(); ++number) {
    Plume &plume = all[number];
    const double liquid = sums[3 * number];
    const double feature = plume.source.feature_size;
    // A plume that drains into a coarse layer, or fades away from a small source, is far larger than its full
    // pores.
    const auto mean = [&](int which) {
      return plume.peak > faintest_peak && liquid > 0 ? sums[3 * number + which] / liquid : -Range::unbounded;
    };
    const double depth = domain.is_sheet() ? 0 : std::max({furthest[2 * number], mean(1), 0.});
    const double bleed =
        std::max(furthest[2 * number + 1], substrate->materials.is_sharp() ? -feature : mean(2));
    plume.depth = depth;
    plume.length_scale =
        std::max({cells().domain.is_column()
                      ? depth
                      : std::min(depth, widths_in_column * std::max(feature + bleed, least_width * feature)),
                  std::min(bleed, furthest_bleed), plume.source.first.length_scale});
    plume.liquid = std::max(liquid, plume.source.first.liquid);
  }
}

void Plumes::remember(const std::vector<Inlet> &inlets, Fields &fields) const
{
  std::vector<double> is_fed(all.size());
  for (const Inlet &inlet : inlets)
    is_fed[numbers[inlet.cell]] = 1;
  max_over_ranks(is_fed, cells().communicator());
  std::vector<double> &former = fields[memory().name];
  for (int i = 0; i < cells().n_owned(); ++i) {
    if (is_fed[numbers[i]] == 0)
      former[i] = former[i] > 0 ? std::clamp(former[i], least_gain_, of(i).peak) : of(i).peak;
    if (gain(i) < near_front * former[i])
      former[i] = 0;
  }
}

double Plumes::length_scale_at(double x, double y) const
{
  const int source = sources_->nearest(x, y);
  const auto found = std::lower_bound(their_sources_.begin(), their_sources_.end(), source);
  return found != their_sources_.end() && *found == source ? all[found - their_sources_.begin()].length_scale
                                                           : (*sources_)[source].first.length_scale;
}

double Plumes::largest_length_scale() const
{
  return std::max_element(all.begin(), all.end(),
                          [](const Plume &a, const Plume &b) { return a.length_scale < b.length_scale; })
      ->length_scale;
}
} // namespace imbibe
