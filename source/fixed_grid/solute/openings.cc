#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/fixed_grid/solute/openings.h>

namespace imbibe
{
std::vector<Opening> openings_in(const AcceptedStep &step, const Holding &holding)
{
  const Cells &cells = step.substrate.cells();
  std::vector<Opening> all;
  for (std::size_t i = 0; i < step.inlets.size(); ++i)
    all.push_back({step.inlets[i].cell, step.inflows[i], step.pools[step.inlets[i].pool].concentration,
                   solute_field::entered, 1});
  together_or_fail(cells.communicator(), [&] {
    for (const auto &[boundary, cell, outflow] : step.face_flows)
      if (outflow != 0 && !boundary->distils()) // What comes from below is as it was at time 0.
        all.push_back({cell, -outflow,
                       outflow < 0 ? holding.initial_concentration(cells.held[cell], cells.domain) : 0,
                       boundary->is_hidden() ? solute_field::sunk : solute_field::drained, -1});
  });
  return all;
}

std::vector<Feed> feeds_among(const std::vector<Opening> &openings, double inflow)
{
  std::vector<Feed> feeds;
  for (const Opening &opening : openings)
    if (opening.inflow > 0)
      feeds.push_back({opening.cell, opening.concentration.value_or(inflow)});
  return feeds;
}

std::vector<double> outflows_in(const AcceptedStep &step, const std::vector<Opening> &openings)
{
  const Cells &cells = step.substrate.cells();
  std::vector<double> outflows(cells.n_held());
  for (std::size_t index = 0; index < cells.links.size(); ++index)
    outflows[step.link_flows[index] > 0 ? cells.links[index].from : cells.links[index].to] +=
        std::abs(step.link_flows[index]);
  for (const Opening &opening : openings)
    outflows[opening.cell] += std::max(0., -opening.inflow);
  cells.halo.fill_ghosts(outflows);
  return outflows;
}

Currents currents_in(const AcceptedStep &step, const std::vector<Opening> &openings)
{
  const Cells &cells = step.substrate.cells();
  Currents currents{step.link_flows, outflows_in(step, openings),
                    cell_fluxes(cells, step.link_flows, step.inlets, step.inflows)};
  for (std::vector<double> &fluxes : currents.fluxes)
    fluxes = cells.with_ghosts(std::move(fluxes));
  return currents;
}
} // namespace imbibe
