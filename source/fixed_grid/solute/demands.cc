#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/solute/demands.h>
#include <imbibe/fixed_grid/solute/openings.h>

namespace imbibe
{
namespace
{
/// An initial formula is searched on cells of which so many span a sample, in two and in three dimensions.
constexpr std::array<double, 2> cells_in_search{16, 8};

constexpr double cells_in_search_of_sheet = 64;

double size_of_search(const Holding &holding, const Domain &domain)
{
  const double reach = holding.solute.reach;
  return holding.solute.initial.is_constant() || domain.is_column()
             ? Range::unbounded
             : reach /
                   (domain.is_sheet() ? cells_in_search_of_sheet : cells_in_search[domain.dimensions() - 2]);
}
} // namespace

/// The fronts count by their areas, so that the swift flow through a small inlet does not rule.
double longest_transport(const Holding &holding, const AcceptedStep &instant)
{
  const Cells &cells = instant.substrate.cells();
  const std::vector<double> amounts = holding.amounts(instant.substrate, instant.at_start);
  const std::vector<double> rooms = holding.rooms(instant.substrate, instant.at_start[all_liquid.gain]);
  const Passage passage = passage_in(instant, holding);
  const std::vector<double> &outflows = passage.outflows;
  const Steepness steepness(holding, instant.plumes, instant.controls, instant.at_start, amounts, rooms,
                            feeds_among(passage.openings, holding.solute.inflow(instant.times.start)));
  const std::vector<double> &jumps = steepness.jumps();
  std::vector<double> sums(2);
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const GridCell &cell = cells.held[i]; outflows[i] > 0 && jumps[i] > 0) {
      const double weight = front_area(cell, jumps[i]);
      const double speed =
          outflows[i] * cell.size[0] / holding.paced_room(instant.substrate.held[i], rooms[i]);
      sums[0] += weight;
      sums[1] += weight * speed / steepness.stride_for(i, jumps[i]);
    }
  sum_over_ranks(sums, cells.communicator());
  return sums[1] > 0 ? sums[0] / sums[1] : Range::unbounded;
}

/// A cell's parts take its concentration, so the jumps stay however often it is split. Only those at an inlet
/// and in the initial solute are true ones, and may ask again.
std::vector<double> sizes_for_transport(const Holding &holding, const ComingStep &step)
{
  const Substrate &substrate = *step.plumes.substrate;
  const Cells &cells = substrate.cells();
  const std::vector<double> amounts = holding.amounts(substrate, step.fields);
  const std::vector<double> rooms = holding.rooms(substrate, step.fields[all_liquid.gain]);
  const double inflow = holding.solute.inflow.mean(step.times.start, step.times.end);
  std::vector<Feed> feeds;
  for (const Inlet &inlet : inlets_of(step.pools, substrate))
    feeds.push_back({inlet.cell, step.pools[inlet.pool].concentration.value_or(inflow)});
  const Steepness steepness(holding, step.plumes, step.controls, step.fields, amounts, rooms,
                            std::move(feeds));
  const std::vector<double> &jumps = steepness.jumps();
  const std::vector<double> &at_feeds = steepness.jumps_at_feeds();
  const std::vector<double> &counted = step.fields[solute_field::counted];
  const double search = size_of_search(holding, cells.domain);

  std::vector<double> sizes(cells.n_owned(), Range::unbounded);
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const GridCell &cell = cells.held[i]; cell.volume > 0) {
      const bool is_new = counted[i] == 0;
      sizes[i] = steepness.size_for(i, is_new || !step.is_asked_again ? jumps[i] : at_feeds[i]);
      if (is_new && norm(meridional(cell.centre)) < holding.solute.reach + cell.size[0])
        sizes[i] = std::min(sizes[i], search);
    }
  sizes = steepness.with_margins(std::move(sizes));

  // Far from the source a deposit needs cells of its own, and waits on those that it was found on.
  const std::vector<double> &initial = step.fields[solute_field::initial];
  const std::vector<double> &held = step.fields[solute_field::held];
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const double deposited = initial[i] + (amounts[i] - held[i]); deposited > 0) {
      const GridCell &cell = cells.held[i];
      const double concentration = deposited / holding.full_room(substrate.held[i]);
      sizes[i] = std::min({sizes[i], holding.deposit.size_for(cell, concentration, step.controls.refinement),
                           steepness.is_still_edge(i) ? cell.size[0] : Range::unbounded});
    }
  return sizes;
}
} // namespace imbibe
