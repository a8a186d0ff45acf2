#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/fixed_grid/solute/openings.h>

#include <map>
#include <utility>

namespace imbibe
{
namespace
{
/// A link of a cell under a pool on a sheet. In truth nothing flows there: the cells at its ends exchange
/// that liquid with the pool itself, and are not flushed.
struct Bypass
{
  std::size_t link;
  int pool_at_from;
  int pool_at_to;
};

std::vector<Bypass> bypasses_in(const AcceptedStep &step)
{
  const Cells &cells = step.substrate.cells();
  if (!cells.domain.is_sheet() || cells.domain.has_fed_edge())
    return {};
  std::vector<double> pools(cells.n_held(), -1);
  for (const Inlet &inlet : step.inlets)
    if (inlet.area > 0)
      pools[inlet.cell] = inlet.pool;
  cells.halo.fill_ghosts(pools);
  std::vector<Bypass> all;
  for (std::size_t index = 0; index < cells.links.size(); ++index) {
    const int at_from = static_cast<int>(pools[cells.links[index].from]);
    const int at_to = static_cast<int>(pools[cells.links[index].to]);
    if (at_from >= 0 || at_to >= 0)
      all.push_back({index, at_from >= 0 ? at_from : at_to, at_to >= 0 ? at_to : at_from});
  }
  return all;
}

std::vector<Opening> inlet_openings(const AcceptedStep &step, const std::vector<Bypass> &bypasses)
{
  const Cells &cells = step.substrate.cells();
  std::map<std::pair<int, int>, double> inflows; // by cell and pool
  for (std::size_t i = 0; i < step.inlets.size(); ++i)
    inflows[{step.inlets[i].cell, step.inlets[i].pool}] += step.inflows[i];
  for (const auto &[link, pool_at_from, pool_at_to] : bypasses) {
    inflows[{cells.links[link].from, pool_at_from}] -= step.link_flows[link];
    inflows[{cells.links[link].to, pool_at_to}] += step.link_flows[link];
  }
  // A full cell under a pool is left with rounding errors, whose signs must not steer the steps.
  constexpr double rounding = 1e-12;
  double turnover = 0;
  for (const double inflow : step.inflows)
    turnover += std::abs(inflow);
  turnover = sum_over_ranks(turnover, cells.communicator());

  std::vector<Opening> all;
  for (const auto &[place, inflow] : inflows)
    if (const auto [cell, pool] = place; cell < cells.n_owned() && std::abs(inflow) > rounding * turnover)
      all.push_back({cell, inflow, step.pools[pool].concentration, solute_field::entered, 1});
  return all;
}

std::vector<Opening> openings_in(const AcceptedStep &step, const Holding &holding,
                                 const std::vector<Bypass> &bypasses)
{
  const Cells &cells = step.substrate.cells();
  std::vector<Opening> all = inlet_openings(step, bypasses);
  together_or_fail(cells.communicator(), [&] {
    for (const auto &[boundary, cell, outflow] : step.face_flows)
      if (outflow != 0 && !boundary->distils()) // What comes from below is as it was at time 0.
        all.push_back({cell, -outflow,
                       outflow < 0 ? holding.initial_concentration(cells.held[cell], cells.domain) : 0,
                       boundary->is_hidden() ? solute_field::sunk : solute_field::drained, -1});
  });
  return all;
}

/// Of the cells held.
std::vector<double> outflows_of(const Cells &cells, const std::vector<double> &flows,
                                const std::vector<Opening> &openings)
{
  std::vector<double> outflows(cells.n_held());
  for (std::size_t index = 0; index < cells.links.size(); ++index)
    outflows[flows[index] > 0 ? cells.links[index].from : cells.links[index].to] += std::abs(flows[index]);
  for (const Opening &opening : openings)
    outflows[opening.cell] += std::max(0., -opening.inflow);
  cells.halo.fill_ghosts(outflows);
  return outflows;
}
} // namespace

Passage passage_in(const AcceptedStep &step, const Holding &holding)
{
  const Cells &cells = step.substrate.cells();
  const std::vector<Bypass> bypasses = bypasses_in(step);
  std::vector<Opening> openings = openings_in(step, holding, bypasses);
  std::vector<double> flows = step.link_flows;
  for (const Bypass &bypass : bypasses)
    flows[bypass.link] = 0;
  std::vector<double> outflows = outflows_of(cells, flows, openings);
  return {std::move(openings), std::move(flows), std::move(outflows)};
}

Currents currents_in(const AcceptedStep &step, const Passage &passage)
{
  const Cells &cells = step.substrate.cells();
  Currents currents{passage.link_flows, passage.outflows,
                    cell_fluxes(cells, step.link_flows, step.inlets, step.inflows)};
  for (std::vector<double> &fluxes : currents.fluxes)
    fluxes = cells.with_ghosts(std::move(fluxes));
  return currents;
}

std::vector<Feed> feeds_among(const std::vector<Opening> &openings, double inflow)
{
  std::vector<Feed> feeds;
  for (const Opening &opening : openings)
    if (opening.inflow > 0)
      feeds.push_back({opening.cell, opening.concentration.value_or(inflow)});
  return feeds;
}
} // namespace imbibe
