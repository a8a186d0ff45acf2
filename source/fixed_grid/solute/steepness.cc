#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/bands.h>
#include <imbibe/fixed_grid/solute/grading.h>
#include <imbibe/fixed_grid/solute/rate_spectrum.h>
#include <imbibe/fixed_grid/solute/steepness.h>

namespace imbibe
{
namespace
{
// At Refinement 0, in one, two and three dimensions.
// clang-format off
//                                       across share    in   in           largest stride margin spreadings
//                                              of plume band dispersivity jump
const SoluteControls by_dimensions[] = {{64,    1,       10,  4,           0.05,   0.1,   16,    16},
                                        {16,    0.25,    5,   3,           0.2,    0.2,   4,     5},
                                        {8,     0.8,     6,   2,           0.3,    0.3,   1.5,   4}};
const SoluteControls on_sheet         = {32,    1,       5,   3,           0.2,    0.2,   3,     5};
// clang-format on

/// A narrow band gets cells up to so many times smaller, to keep its peak.
constexpr double finer_for_bands = 4;
/// Heights, over the usual concentration: of the least band that counts, and of one that gets all its cells.
constexpr double least_band = 0.1;
constexpr double full_band = 0.9;
/// They are only as small as the bands with this share of all fronts ask. Else each small streak would rule.
constexpr double share_of_bands = 1. / 3;
/// The cells in which the finest size doubles away from a band's crest. So they cover its flanks, and the way
/// ahead.
constexpr double margin_of_band = 12;

/// Of the largest jump. A far smaller one does not keep cells from being joined.
constexpr double telling_share = 0.1;

constexpr double share_of_margin = 0.6; // that a front may cross in a step

/// Less than this share of all the solute that there has been is a remnant, and is not followed for its own
/// sake.
constexpr double remnant = 0.02;

SoluteControls solute_controls(const Domain &domain, double refinement)
{
  SoluteControls controls = domain.is_sheet() ? on_sheet : by_dimensions[domain.dimensions() - 1];
  const double fineness = std::exp2(refinement);
  for (double *count : {&controls.across, &controls.in_band, &controls.in_dispersivity, &controls.spreadings})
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

Steepness::Steepness(const Holding &holding, const Plumes &plumes, const GridControls &controls,
                     const Fields &fields, const std::vector<double> &amounts,
                     const std::vector<double> &rooms, std::vector<Feed> feeds)
    : holding_(holding), plumes_(plumes), cells_(plumes.cells()), feeds_(std::move(feeds)),
      controls_(solute_controls(cells_.domain, controls.refinement)), full_rooms_(cells_.n_held()),
      finest_(cells_.n_owned()), is_on_crest_(cells_.n_owned())
{
  for (int i = 0; i < cells_.n_held(); ++i)
    full_rooms_[i] = holding.full_room(plumes.substrate->held[i]);
  double usual = usual_concentration(amounts, full_rooms_, fields, cells_.communicator());
  for (const Feed &feed : feeds_)
    usual = std::max(usual, feed.concentration);
  usual_ = max_over_ranks(usual, cells_.communicator());
  usual_ = usual_ > 0 ? usual_ : 1; // There is none yet.
  const std::vector<double> along = rises(amounts, rooms);
  first_at_feeds_ = jumps_at_feeds(amounts, rooms);
  first_jumps_ = largest_of(along, first_at_feeds_);

  for (int i = 0; i < cells_.n_owned(); ++i)
    finest_[i] = size_by_distance(i);
  if (!holding.solute.inflow.is_constant() || !holding.solute.initial.is_constant())
    follow_bands(along);
  for (double &size : finest_)
    size = std::max(size, holding.solute.longitudinal / controls_.in_dispersivity);
}

bool Steepness::may_move(int cell) const
{
  return cells_.domain.is_covered || plumes_.wetness(cell) > Plumes::damp;
}

void Steepness::follow_bands(std::vector<double> rises)
{
  for (std::size_t k = 0; k < rises.size(); ++k)
    if (!may_move(cells_.links[k].from) || !may_move(cells_.links[k].to))
      rises[k] = 0;
  const std::vector<Band> bands = bands_in(cells_, rises, least_band);
  std::vector<double> sizes(bands.size());
  RateSpectrum finenesses;
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const GridCell &cell = cells_.held[i];
    // What it loses goes as its height times the square of the cells' size.
    sizes[i] = bands[i].width / (controls_.in_band * std::sqrt(std::min(1., bands[i].height / full_band)));
    // A band has two fronts, and front_area() counts each on both its sides.
    const double in_band = 4 * std::min(1., bands[i].height) * cell.volume / bands[i].width;
    finenesses.add(finest_[i] / sizes[i], in_band);
    finenesses.add(1, may_move(i) ? front_area(cell, first_jumps_[i]) - in_band : 0);
  }
  const double most =
      std::min(finer_for_bands, finenesses.exceeded_by(share_of_bands, cells_.communicator()));
  if (most == 1)
    return;
  for (int i = 0; i < cells_.n_owned(); ++i) {
    is_on_crest_[i] = static_cast<char>(sizes[i] < finest_[i]);
    sizes[i] = is_on_crest_[i] != 0 ? std::max(sizes[i], finest_[i] / most) : Range::unbounded;
  }
  sizes = graded(std::move(sizes), margin_of_band, finest_, cells_);
  for (int i = 0; i < cells_.n_owned(); ++i)
    finest_[i] = std::min(finest_[i], sizes[i]);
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

/// A rise in the concentration counts by the drier cell's liquid. Between dry cells it is that in their
/// solute.
std::vector<double> Steepness::rises(const std::vector<double> &amounts,
                                     const std::vector<double> &rooms) const
{
  constexpr double driest = 1e-9;
  const std::vector<double> loads = loads_of(amounts);
  std::vector<double> shares(cells_.n_held());
  for (int i = 0; i < cells_.n_held(); ++i)
    if (full_rooms_[i] > 0)
      shares[i] = std::max(driest, rooms[i] / full_rooms_[i]);
  std::vector<double> found(cells_.links.size());
  std::transform(cells_.links.begin(), cells_.links.end(), found.begin(), [&](const Link &link) {
    const int a = link.from;
    const int b = link.to;
    return (loads[b] * shares[a] - loads[a] * shares[b]) / std::max(shares[a], shares[b]);
  });
  return found;
}

/// Raises the own cells' jumps to those along their links.
std::vector<double> Steepness::largest_of(const std::vector<double> &rises, std::vector<double> jumps) const
{
  jumps.resize(cells_.n_held());
  for (std::size_t k = 0; k < rises.size(); ++k)
    for (const int i : {cells_.links[k].from, cells_.links[k].to})
      jumps[i] = std::max(jumps[i], std::abs(rises[k]));
  jumps.resize(cells_.n_owned());
  return jumps;
}

std::vector<double> Steepness::jumps(const std::vector<double> &amounts,
                                     const std::vector<double> &rooms) const
{
  return largest_of(rises(amounts, rooms), jumps_at_feeds(amounts, rooms));
}

double Steepness::size_by_distance(int cell) const
{
  const Domain &domain = cells_.domain;
  const auto [x, y, height] = domain.from_inlet(cells_.held[cell].centre);
  const Plumes::Plume &plume = plumes_.of(cell);
  const double scale = domain.is_column()  ? plume.source.first.length_scale
                       : domain.is_sheet() ? std::max(2 * plume.source.feature_size, plume.length_scale)
                                           : plume.length_scale;
  const double way = std::max(
      {controls_.share_of_plume * scale, height, plume.source.bounds.gap_to(x, y) / domain.plan_stretch()});
  return way / controls_.across;
}

double Steepness::size_for(int cell, double jump) const
{
  if (is_on_crest_[cell] != 0)
    return finest(cell);
  return jump > telling_share * controls_.largest_jump
             ? std::max(finest(cell), cells_.held[cell].size[0] * controls_.largest_jump / jump)
             : Range::unbounded;
}

bool Steepness::is_still_edge(int cell) const
{
  return !may_move(cell) && first_jumps_[cell] > telling_share * controls_.largest_jump;
}

std::vector<double> Steepness::with_margins(std::vector<double> sizes) const
{
  constexpr double furthest = 8; // Sizes beyond so many times a cell's own decide nothing.
  std::vector<double> limits(sizes.size());
  for (std::size_t i = 0; i < limits.size(); ++i)
    limits[i] = furthest * cells_.held[i].size[0];
  return graded(std::move(sizes), controls_.margin, limits, cells_);
}

double Steepness::stride_for(int cell, double jump) const
{
  return std::max(share_of_margin * controls_.margin * finest(cell),
                  controls_.stride * cells_.held[cell].size[0] / jump);
}
} // namespace imbibe
