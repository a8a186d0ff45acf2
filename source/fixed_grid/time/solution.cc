#include <imbibe/collective.h>
#include <imbibe/fixed_grid/hysteresis/hanging.h>
#include <imbibe/fixed_grid/time/solution.h>
#include <imbibe/same_time.h>

#include <boost/range/algorithm_ext/push_back.hpp>

namespace imbibe
{
namespace
{
/// The step for the rates lasts this share of a step: too little to move the front, but not lost in rounding.
constexpr double rate_step_share = 1e-4;
/// Of a sharp front's many cells some would fill within that, and each costs an iteration.
constexpr double rate_step_share_in_3d = 1e-6;
constexpr double rate_tolerance = 1e-8;
/// Liquid that hangs, or that a front law has brought to rest, has no flows of its own to hold the tolerance
/// against.
constexpr double resting_share = 1e-2;
} // namespace

GridSolution::GridSolution(const GridState &state, Fields of_cells, AdaptiveGrid &grid,
                           const GridProblem &problem, Core core, PhaseTimes &times)
    : fields(std::move(of_cells)), resting(grid.resting), plumes(grid.plumes_in(fields, state.time)),
      measures(resting.added_to(measure(plumes, problem.is_disc), state.time, problem)),
      contrast(largest_contrast(cells(), plumes.saturations, *problem.model.medium)),
      n_cells(sum_over_ranks(cells().n_owned(), cells().communicator())),
      most_cells(max_over_ranks(cells().n_owned(), cells().communicator()))
{
  count_liquid(problem);
  solve_for_rates(state, problem, core, times);
  states = cells().with_ghosts(flow.liquid.state);
  for (std::size_t i = 0; i < states.size(); ++i)
    states[i] += substrate().held[i].initial_state;
  suction_factors = cells().with_ghosts(flow.liquid.drying);
  for (std::size_t i = 0; i < states.size(); ++i)
    suction_factors[i] =
        suction_factor(problem.model.soil.hysteresis.ratios[substrate().held[i].layer], suction_factors[i]);
  probes = read_probes(substrate(), states, suction_factors, problem);

  if (!problem.domain.is_3d() && !problem.domain.is_sheet()) {
    std::vector<double> rates = fields[all_liquid.gain];
    for (std::size_t i = 0; i < rates.size(); ++i)
      if (const double pores = substrate().held[i].pores; pores > 0)
        rates[i] = (flow.liquid.gain[i] - rates[i]) / (pores * rate_step.length);
    meridian = meridian_of(plumes, rates, measures);
  }
  for (const auto &process : problem.processes) {
    boost::push_back(columns,
                     process->columns(substrate(), fields, resting.own_amounts(state.time, problem)));
    boost::push_back(least_errors, process->least_errors(substrate(), fields));
  }
  times.lap(Phase::front);
}

void GridSolution::count_liquid(const GridProblem &problem)
{
  stored = measures.liquid;
  if (!problem.model.sample.is_bounded())
    return;
  const std::vector<double> &gains = fields[all_liquid.gain];
  double room = 0;
  for (std::size_t i = 0; i < gains.size(); ++i)
    room += substrate().held[i].storage * (1 - substrate().held[i].initial.saturation);
  stored = sum_over_ranks(std::accumulate(gains.begin(), gains.end(), 0.), cells().communicator());
  room_left = sum_over_ranks(room, cells().communicator()) - stored;
}

double GridSolution::outflow(const std::string &ledger) const
{
  double sum = 0;
  for (std::size_t i = 0; i < rate_step.boundaries.size(); ++i)
    sum += rate_step.boundaries[i]->ledger() == ledger ? flow.outflows[i] : 0;
  return sum;
}

void GridSolution::solve_for_rates(const GridState &state, const GridProblem &problem, Core &core,
                                   PhaseTimes &times)
{
  // A drop that lands now, or a jump in a formula, does not count yet.
  const double time = just_before(state.time);
  Liquid liquid = all_liquid.in(fields);
  const double share =
      problem.domain.is_3d() && problem.materials.is_sharp() ? rate_step_share_in_3d : rate_step_share;
  rate_step = {time, share * state.last_step, problem.pools({time, state.absorbed, state.own})};
  rate_step.inlets = inlets_of(rate_step.pools, substrate());
  rate_step.boundaries = boundaries_among(problem.processes);
  rate_step.is_for_rates = true;
  if (problem.has_thin_film())
    thin_inlets(rate_step.inlets, rate_step.pools, substrate(), liquid.gain, rate_step.length);
  if (!problem.model.front_law->is_constant())
    rate_step.front_loss = std::make_shared<FrontLoss>(plumes.substrate, liquid.gain, problem.model);
  guess_hanging(liquid, rate_step, substrate(), problem.model);
  const double usual = (state.turnover() + problem.first.liquid) / state.last_step;
  const double least = problem.materials.has_hysteresis() || rate_step.front_loss ? resting_share * usual : 0;
  flow = solve_step(substrate(), liquid, rate_step, state.pump_state, {rate_tolerance, least, usual}, core,
                    times);

  // The surface under a drop is wet, though near a spreading edge by less than a cell.
  if (problem.has_thin_film() && problem.is_disc && !rate_step.pools.empty())
    for (double *radius : {&measures.radius, &measures.widest_radius})
      *radius = std::max(*radius, rate_step.pools.front().area->radius());
}

Process::Shown GridSolution::shown(const GridProblem &problem) const
{
  Process::Shown all;
  for (const auto &process : problem.processes)
    all.merge(process->shown(substrate(), fields));
  return all;
}

Process::Shown GridSolution::shown_at_rest(const std::vector<Resting::Kept> &leaves,
                                           const GridProblem &problem) const
{
  std::vector<GridCell> places(leaves.size());
  std::transform(leaves.begin(), leaves.end(), places.begin(),
                 [&](const Resting::Kept &kept) { return problem.domain.cell_of(kept.leaf); });
  Process::Shown all;
  for (const auto &process : problem.processes)
    all.merge(process->shown_at_rest(places, problem.materials, resting.own_fields(fields.rules())));
  return all;
}

std::vector<WetLeaf> GridSolution::wet_leaves(double time, const GridProblem &problem) const
{
  std::vector<WetLeaf> leaves;
  for (int i = 0; i < cells().n_owned(); ++i)
    if (plumes.saturations[i] > 0)
      leaves.push_back({cells().leaves[i], plumes.wetness(i)});
  for (const Resting::Kept &kept : resting.own_leaves(time, problem))
    leaves.push_back({kept.leaf, kept.saturation / kept.fullest});
  return leaves;
}
} // namespace imbibe
