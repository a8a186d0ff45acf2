#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/steepness.h>

namespace imbibe
{
namespace
{
// At Refinement 0, in one, two and three dimensions.
// clang-format off
//                                       across share    in   in           largest stride margin
//                                              of plume band dispersivity jump
const SoluteControls by_dimensions[] = {{128,   1,       10,  4,           0.05,   0.1,   16},
                                        {16,    0.25,    5,   3,           0.15,   0.2,   4},
                                        {8,     0.5,     5,   2,           0.3,    0.3,   2}};
const SoluteControls on_sheet         = {32,    1,       5,   3,           0.15,   0.2,   3};
// clang-format on

/// A narrow band gets cells up to so many times smaller, to keep its peak.
constexpr double finer_for_bands = 4;

constexpr double share_of_margin = 0.6; // that a front may cross in a step

/// Less than this share of all the solute that there has been is a remnant, and is not followed for its own
/// sake.
constexpr double remnant = 0.02;

constexpr int most_margin_rounds = 200;

SoluteControls solute_controls(const Domain &domain, double refinement)
{
  SoluteControls controls = domain.is_sheet() ? on_sheet : by_dimensions[domain.dimensions() - 1];
  const double fineness = std::exp2(refinement);
  for (double *count : {&controls.across, &controls.in_band, &controls.in_dispersivity})
    *count *= fineness;
  controls.largest_jump /= fineness;
  controls.stride /= fineness;
  return controls;
}

/// A mean concentration in full pores, which neither a wide fringe nor a crust rules.
double usual_concentration(const std::vector<double> &amounts, const std::vector<double> &full_rooms,
                           const Fields &fields, MPI_Comm communicator)
{
  const std::vector<double> &initial = fields[solute_field::initial];
  const std::vector<double> &entered = fields[solute_field::entered];
  std::vector<double> sums(3);
  for (std::size_t i = 0; i < amounts.size(); ++i) {
    sums[0] += amounts[i];
    sums[1] += std::sqrt(amounts[i] * full_rooms[i]);
    sums[2] += initial[i] + entered[i];
  }
  sum_over_ranks(sums, communicator);
  return sums[1] > 0 ? sums[0] / sums[1] * std::max(sums[0], remnant * sums[2]) / sums[1] : 0;
}
} // namespace

double band_width(const std::vector<double> &values, const Cells &cells)
{
  std::vector<Place> rises(cells.n_held()); // Each is a cell's gradient times its volume.
  for (const Link &link : cells.links)
    for (const int i : {link.from, link.to})
      rises[i][link.axis] += link.area * std::abs(values[link.to] - values[link.from]) / 2;
  std::vector<double> sums(2);
  for (int i = 0; i < cells.n_owned(); ++i) {
    sums[0] += values[i] * cells.held[i].volume;
    sums[1] += std::sqrt(square(rises[i][0]) + square(rises[i][1]) + square(rises[i][2]));
  }
  sum_over_ranks(sums, cells.communicator());
  return sums[1] > 0 ? 2 * sums[0] / sums[1] : Range::unbounded;
}

Steepness::Steepness(const Holding &holding, const Plumes &plumes, const GridControls &controls,
                     const Fields &fields, const std::vector<double> &amounts, std::vector<Feed> feeds)
    : holding_(holding), plumes_(plumes), cells_(plumes.cells()), feeds_(std::move(feeds)),
      controls_(solute_controls(cells_.domain, controls.refinement)), full_rooms_(cells_.n_held())
{
  for (int i = 0; i < cells_.n_held(); ++i)
    full_rooms_[i] = holding.full_room(plumes.substrate->held[i]);
  double usual = usual_concentration(amounts, full_rooms_, fields, cells_.communicator());
  for (const Feed &feed : feeds_)
    usual = std::max(usual, feed.concentration);
  usual_ = max_over_ranks(usual, cells_.communicator());
  usual_ = usual_ > 0 ? usual_ : 1; // There is none yet.
  if (holding.solute.inflow.is_constant() && holding.solute.initial.is_constant())
    return;
  constexpr double crust = 2; // What is so much more concentrated than usual is no band.
  std::vector<double> loads = loads_of(amounts);
  for (double &load : loads)
    load = std::min(load, crust);
  band_width_ = band_width(loads, cells_);
}

/// Of the cells held: the concentration that full pores would have, over the usual one.
std::vector<double> Steepness::loads_of(const std::vector<double> &amounts) const
{
  std::vector<double> loads(amounts.size());
  for (std::size_t i = 0; i < loads.size(); ++i)
    loads[i] = full_rooms_[i] > 0 ? amounts[i] / (full_rooms_[i] * usual_) : 0;
  return cells_.with_ghosts(std::move(loads));
}

std::vector<double> Steepness::jumps_at_feeds(const std::vector<double> &amounts,
                                              const std::vector<double> &rooms) const
{
  std::vector<double> found(amounts.size());
  for (const auto &[i, concentration] : feeds_)
    found[i] =
        std::max(found[i], std::abs(amounts[i] - concentration * rooms[i]) / (full_rooms_[i] * usual_));
  return found;
}

/// A jump in the concentration counts by the drier cell's liquid. Between dry cells it is that in their
/// solute.
std::vector<double> Steepness::jumps(const std::vector<double> &amounts,
                                     const std::vector<double> &rooms) const
{
  constexpr double driest = 1e-9;
  const std::vector<double> loads = loads_of(amounts);
  std::vector<double> shares(cells_.n_held());
  for (int i = 0; i < cells_.n_held(); ++i)
    if (full_rooms_[i] > 0)
      shares[i] = std::max(driest, rooms[i] / full_rooms_[i]);
  std::vector<double> found = jumps_at_feeds(amounts, rooms);
  found.resize(cells_.n_held());
  for (const Link &link : cells_.links) {
    const int a = link.from;
    const int b = link.to;
    const double jump =
        std::abs(loads[a] * shares[b] - loads[b] * shares[a]) / std::max(shares[a], shares[b]);
    found[a] = std::max(found[a], jump);
    found[b] = std::max(found[b], jump);
  }
  found.resize(cells_.n_owned());
  return found;
}

double Steepness::finest(int cell) const
{
  const Domain &domain = cells_.domain;
  const auto [x, y, height] = domain.from_inlet(cells_.held[cell].centre);
  const Plumes::Plume &plume = plumes_.of(cell);
  const double scale = domain.is_column()  ? plume.source.first.length_scale
                       : domain.is_sheet() ? std::max(2 * plume.source.feature_size, plume.length_scale)
                                           : plume.length_scale;
  const double way = std::max(
      {controls_.share_of_plume * scale, height, plume.source.bounds.gap_to(x, y) / domain.plan_stretch()});
  double size = way / controls_.across;
  if (domain.is_covered || plumes_.wetness(cell) > Plumes::damp) // Elsewhere a band lies still.
    size = std::clamp(band_width_ / controls_.in_band, size / finer_for_bands, size);
  return std::max(holding_.solute.longitudinal / controls_.in_dispersivity, size);
}

double Steepness::size_for(int cell, double jump) const
{
  // A far smaller one would not keep cells from being joined.
  constexpr double telling_share = 0.1;
  return jump > telling_share * controls_.largest_jump
             ? std::max(finest(cell), cells_.held[cell].size[0] * controls_.largest_jump / jump)
             : Range::unbounded;
}

std::vector<double> Steepness::with_margins(std::vector<double> sizes) const
{
  constexpr double furthest = 8; // Sizes beyond so many times a cell's own decide nothing.
  sizes.resize(cells_.n_held());
  bool has_changed = true;
  const auto pass_on = [&](const Link &link) {
    const double growth =
        (cells_.held[link.from].size[0] + cells_.held[link.to].size[0]) / (2 * controls_.margin);
    for (const auto &[near, far] : {std::pair(link.from, link.to), {link.to, link.from}})
      if (const double size = sizes[near] + growth;
          far < cells_.n_owned() && size < std::min(sizes[far], furthest * cells_.held[far].size[0])) {
        sizes[far] = size;
        has_changed = true;
      }
  };
  for (int round = 0; round < most_margin_rounds && has_changed; ++round) {
    has_changed = false;
    cells_.halo.fill_ghosts(sizes);
    std::for_each(cells_.links.begin(), cells_.links.end(), pass_on);
    std::for_each(cells_.links.rbegin(), cells_.links.rend(), pass_on);
    has_changed = on_any_rank(has_changed, cells_.communicator());
  }
  sizes.resize(cells_.n_owned());
  return sizes;
}

double Steepness::stride_for(int cell, double jump) const
{
  return std::max(share_of_margin * controls_.margin * finest(cell),
                  controls_.stride * cells_.held[cell].size[0] / jump);
}
} // namespace imbibe
