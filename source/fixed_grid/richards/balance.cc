#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/balance.h>

namespace imbibe
{
namespace
{
/// A cell acts on its neighbours if their share of a change in it is at least this.
constexpr double least_coupling = 1e-4;
constexpr double least_diffusion = 0.05;

constexpr double relative_rounding = 4e-15;

double by_state(double by_potential, double by_permeability, const Wetness &slope)
{
  return by_potential * slope.potential + by_permeability * slope.relative_permeability;
}
} // namespace

BackgroundStep background_during(double time, double length, const Field &field, const GridProblem &problem)
{
  constexpr double felt = 0.1; // of the largest difference from it
  if (!problem.background)
    return {};
  BackgroundStep step{time, {}, {}, field.saturations()};
  double largest = std::numeric_limits<double>::min();
  for (int i = 0; i < static_cast<int>(step.calm.size()); ++i) {
    step.start.push_back(field.background_state(i, time, problem));
    step.end.push_back(field.background_state(i, time + length, problem));
    largest = std::max(largest, std::abs(step.calm[i]));
  }
  largest = max_over_ranks(largest, field.cells->communicator());
  for (double &calm : step.calm)
    calm = std::clamp(1.1 - 1.1 * std::abs(calm) / (felt * largest), 0., 1.);
  return step;
}

Balance::Balance(const Cells &cells, const GridProblem &problem, const std::vector<Contents> &start,
                 const GridStep &step)
    : cells_(cells), problem_(problem), step_(step), is_sharp_(problem.is_sharp()),
      start_saturations_(cells.held.size()), start_permeabilities_(cells.held.size()),
      earlier_potentials_(cells.held.size()), draining_weights_(cells.held.size()),
      conductance_sums_(cells.held.size()), outlets_(cells.held.size()), bare_areas_(cells.n_owned()),
      means_(cells.held.size()), slopes_(cells.held.size()), junctions_(cells.links.size()),
      jacobian_(cells.pattern), inflows_(step.inlets.size())
{
  for (const Link &link : cells.links) {
    conductance_sums_[link.from] += link.conductance;
    conductance_sums_[link.to] += link.conductance;
    outlets_[link.from] += link.fall;
  }
  for (const int i : cells.surface)
    bare_areas_[i] = cells.held[i].volume / cells.held[i].size[2];
  for (const Inlet &inlet : step.inlets) {
    bare_areas_[inlet.cell] = std::max(0., bare_areas_[inlet.cell] - inlet.area);
    outlets_[inlet.cell] +=
        inlet.area * cells.held[inlet.cell].permeability * std::max(0., -problem.model.gravity);
  }
  for (const Retention &curve : problem.curves)
    gentle_limits_.push_back(
        curve.permeability_below_slope(1 / std::abs(problem.model.gravity * step.cell_height)));
  gentle_means_.resize(cells.held.size());
  gentle_slopes_.resize(cells.held.size());
  if (problem.background)
    take_background();

  for (int i = 0; i < cells.n_owned(); ++i) {
    const double pores = cells.held[i].pores * problem.capacity(cells.held[i].layer);
    start_saturations_[i] += pores > 0 ? start[i].liquid / pores : 0;
    start_permeabilities_[i] = is_sharp_ ? std::clamp(start_saturations_[i], 0., 1.)
                                         : start_permeabilities_[i] + start[i].permeability;
    earlier_potentials_[i] += start[i].mean_potential;
    const double drawn =
        step.length * start_permeabilities_[i] * (outlets_[i] + problem.model.evaporation * bare_areas_[i]);
    const double liquid = std::max(0., problem.background ? start_saturations_[i] * pores : start[i].liquid);
    draining_weights_[i] = drawn > 2 * liquid ? liquid / drawn : 0.5;
  }
  for (std::vector<double> *values : {&start_permeabilities_, &earlier_potentials_, &draining_weights_})
    cells.halo.fill_ghosts(*values);
  if (problem.background)
    take_background_flows();
}

/// So many steps after the start. Where nothing has been felt, any value cancels.
double Balance::background_potential_at(std::size_t cell, double steps) const
{
  const GridCell &own = cells_.held[cell];
  const BackgroundStep &background = step_.background;
  const double time = std::max(0., background.start_time + steps * step_.length);
  const double state =
      background.calm[cell] == 1
          ? background.start[cell] + steps * (background.end[cell] - background.start[cell])
          : problem_.background->state(own.bottom() - own.size[2], own.bottom(), own.layer, time);
  return problem_.curves[own.layer].at(state).value.potential;
}

/// The start's values, to which the contents then add their own.
void Balance::take_background()
{
  for (std::size_t i = 0; i < cells_.held.size(); ++i) {
    const Retention &curve = problem_.curves[cells_.held[i].layer];
    const Wetness start = curve.at(step_.background.start[i]).value;
    const Wetness end = curve.at(step_.background.end[i]).value;
    start_saturations_[i] = start.saturation;
    start_permeabilities_[i] = start.relative_permeability;
    // That of the step before. Without one it has no weight.
    const double weight = step_.bdf2_weight;
    earlier_potentials_[i] = weight > 0 ? background_potential_at(i, -(1 / weight - 1) / 2) : start.potential;
    background_starts_.push_back({start.saturation, earlier_potentials_[i], start.relative_permeability});
    background_rises_.push_back(end.saturation - start.saturation);
  }
}

void Balance::take_background_flows()
{
  const BackgroundStep &background = step_.background;
  const auto swap_starts = [&] {
    for (std::size_t i = 0; i < background_starts_.size(); ++i) {
      std::swap(earlier_potentials_[i], background_starts_[i].potential);
      std::swap(start_permeabilities_[i], background_starts_[i].relative_permeability);
    }
  };
  swap_starts();
  take_means(background.end);
  swap_starts();

  const auto sinking = [&](double depth) {
    return (problem_.background->passed(depth, background.start_time + step_.length) -
            problem_.background->passed(depth, background.start_time)) /
           step_.length;
  };
  const auto blend = [](double calm, double on_grid, const auto &in_truth) {
    return calm == 1 ? on_grid : calm * on_grid + (1 - calm) * in_truth();
  };
  background_flows_ = link_flows();
  for (std::size_t index = 0; index < background_flows_.size(); ++index) {
    const Link &link = cells_.links[index];
    const double depth = cells_.held[link.from].bottom();
    const double other = cells_.held[link.to].bottom();
    background_flows_[index] =
        blend(std::min(background.calm[link.from], background.calm[link.to]), background_flows_[index], [&] {
          return link.axis != 2 ? 0 : (depth < other ? 1 : -1) * link.area * sinking(std::min(depth, other));
        });
  }
  const auto top = [&](int i) { return cells_.held[i].volume / cells_.held[i].size[2]; };
  for (const int i : cells_.surface)
    background_evaporation_.push_back(
        blend(background.calm[i], problem_.model.evaporation * top(i) * means_[i].relative_permeability,
              [&] { return -top(i) * sinking(0); }));
  for (const int i : cells_.on_table)
    background_drainage_.push_back(blend(background.calm[i], flow_to_table(i).value,
                                         [&] { return top(i) * sinking(problem_.model.thickness); }));
  for (int i = 0; i < cells_.n_owned(); ++i)
    background_potentials_.push_back(
        blend(background.calm[i], means_[i].potential, [&] { return background_potential_at(i, 0.5); }));
}

LinkFlow Balance::flow_to_table(int cell) const
{
  const GridCell &own = cells_.held[cell];
  const Retention &curve = problem_.curves[own.layer];
  const double area = own.volume / own.size[2];
  return flow_within(area / half_resistance(own, 2), area * own.permeability * problem_.model.gravity,
                     means_[cell], curve.at(curve.state_at(0)).value);
}

void Balance::add_table()
{
  drainage_ = 0;
  for (std::size_t k = 0; k < cells_.on_table.size(); ++k) {
    const int i = cells_.on_table[k];
    const LinkFlow flow = flow_to_table(i);
    drainage_ += flow.value - background_drainage_[k];
    residual_[i] += flow.value - background_drainage_[k];
    diagonal(i) += by_state(flow.by_potential_from, flow.by_permeability_from, slopes_[i]);
  }
}

void Balance::take_means(const std::vector<double> &states)
{
  const double end_weight = 1 / (1 + step_.bdf2_weight);
  for (std::size_t i = 0; i < means_.size(); ++i) {
    const auto [end, slope] = problem_.curves[cells_.held[i].layer].at(states[i]);
    const double before = start_permeabilities_[i];
    const double weight = step_.is_instant                     ? 0
                          : end.relative_permeability < before ? draining_weights_[i]
                                                               : 0.5;
    means_[i] = {end.saturation, end_weight * end.potential + (1 - end_weight) * earlier_potentials_[i],
                 end.relative_permeability + weight * (before - end.relative_permeability)};
    slopes_[i] = {slope.saturation, end_weight * slope.potential, (1 - weight) * slope.relative_permeability};
    if (is_sharp_)
      continue;
    const double limit = gentle_limits_[cells_.held[i].layer];
    gentle_means_[i] =
        (1 - weight) * std::min(end.relative_permeability, limit) + weight * std::min(before, limit);
    gentle_slopes_[i] = end.relative_permeability < limit ? slopes_[i].relative_permeability : 0;
  }
}

/// For the two-mode law, which no pump may have.
double Balance::pool_pressure() const
{
  return step_.pools.empty()
             ? 0
             : step_.pools.front().mean.potential + problem_.curves.front().initial_pressure();
}

LinkFlow Balance::flow_along(std::size_t index, bool may_switch)
{
  LinkFlow flow = darcy_flow(index, may_switch);
  if (step_.front_loss)
    step_.front_loss->reduce(flow, cells_.links[index], pool_pressure(), step_.length);
  return flow;
}

LinkFlow Balance::darcy_flow(std::size_t index, bool may_switch)
{
  const Link &link = cells_.links[index];
  if (problem_.curves.size() == 1 || cells_.held[link.from].layer == cells_.held[link.to].layer)
    return flow_within(link.conductance, link.fall, means_[link.from], means_[link.to]);

  const auto half = [&](int i) {
    const GridCell &cell = cells_.held[i];
    const double gravity = link.axis == 2 ? std::abs(problem_.model.gravity) : 0;
    return HalfLink{link.area / half_resistance(cell, link.axis), link.area * cell.permeability * gravity,
                    problem_.curves[cell.layer], means_[i]};
  };
  const HalfLink from = half(link.from);
  const HalfLink to = half(link.to);
  if (!is_sharp_)
    return flow_across_unsaturated(from, to);
  const Junction junction = junction_of(from, to);
  if (may_switch)
    junctions_[index] = junction;
  has_stale_junction_ = has_stale_junction_ || junctions_[index] != junction;
  return flow_across(from, to, junctions_[index]);
}

/// Taking kappa from upstream is of first order. Its mean over the link is of second order, but monotone only
/// while diffusion outweighs it, so it is taken for the part of kappa that rises gently with w. Returns the
/// weight of that.
double Balance::centring(const Link &link) const
{
  return !is_sharp_ && cells_.held[link.from].layer == cells_.held[link.to].layer
             ? link.fall * cells_.held[link.from].size[2] /
                   (cells_.held[link.from].size[2] + cells_.held[link.to].size[2])
             : 0;
}

void Balance::add_links(bool may_switch)
{
  const auto add = [&](const Link &link, double flow, double by_from, double by_to) {
    if (link.forward >= 0) {
      residual_[link.from] += flow;
      diagonal(link.from) += by_from;
      jacobian_.values[link.forward] = by_to;
    }
    if (link.backward >= 0) {
      residual_[link.to] -= flow;
      diagonal(link.to) -= by_to;
      jacobian_.values[link.backward] = -by_from;
    }
  };
  // The plainest problems are the largest, and take half the time by themselves.
  if (is_sharp_ && problem_.curves.size() == 1 && !step_.front_loss) {
    for (const Link &link : cells_.links)
      add(link, flow_within(link.conductance, link.fall, means_[link.from], means_[link.to]).value,
          by_state(link.conductance, link.fall, slopes_[link.from]),
          -link.conductance * slopes_[link.to].potential);
    return;
  }
  for (std::size_t index = 0; index < cells_.links.size(); ++index) {
    const Link &link = cells_.links[index];
    LinkFlow flow = flow_along(index, may_switch);
    const double weight = centring(link);
    flow.value += weight * (gentle_means_[link.to] - gentle_means_[link.from]);
    add(link, flow.value - (background_flows_.empty() ? 0 : background_flows_[index]),
        by_state(flow.by_potential_from, flow.by_permeability_from, slopes_[link.from]) -
            weight * gentle_slopes_[link.from],
        flow.by_potential_to * slopes_[link.to].potential + weight * gentle_slopes_[link.to]);
  }
}

double Balance::inflow_by_cell(std::size_t inlet) const
{
  return by_state(inflows_[inlet].by_potential_to, inflows_[inlet].by_permeability_to,
                  slopes_[step_.inlets[inlet].cell]);
}

double Balance::inflow_by_pump(std::size_t inlet) const
{
  return by_state(inflows_[inlet].by_potential_from, inflows_[inlet].by_permeability_from, pump_.slope);
}

void Balance::add_surface()
{
  for (std::size_t index = 0; index < inflows_.size(); ++index) {
    const auto &[i, pool_index, area, conductance, given_flow, covered_time] = step_.inlets[index];
    const GridPool &pool = step_.pools[pool_index];
    Wetness source = pool.flow_rate ? pump_.value : pool.mean;
    // Until a drop lands, the surface stays about as it was.
    source.potential += (1 - covered_time) * (earlier_potentials_[i] - source.potential);
    source.relative_permeability *= covered_time;
    const double fall = area * cells_.held[i].permeability * problem_.model.gravity;
    LinkFlow &flow = inflows_[index];
    if (given_flow)
      flow = {*given_flow, 0, 0, 0};
    else if (fall >= 0)
      flow = flow_within(conductance, fall, source, means_[i]);
    else {
      const LinkFlow out = flow_within(conductance, -fall, means_[i], source);
      flow = {-out.value, -out.by_potential_to, -out.by_potential_from, -out.by_permeability_to,
              -out.by_permeability_from};
    }
    if (step_.front_loss && !given_flow)
      step_.front_loss->reduce(flow, step_.inlets[index], pool_pressure(), step_.length);
    residual_[i] -= flow.value;
    diagonal(i) -= inflow_by_cell(index);
    residual_scale_ += std::abs(flow.value);
  }

  evaporation_ = 0;
  for (std::size_t k = 0; k < cells_.surface.size(); ++k) {
    const int i = cells_.surface[k];
    const double outlet = problem_.model.evaporation * bare_areas_[i];
    const double lost =
        outlet * means_[i].relative_permeability - (problem_.background ? background_evaporation_[k] : 0);
    evaporation_ += lost;
    residual_[i] += lost;
    diagonal(i) += outlet * slopes_[i].relative_permeability;
  }
}

void Balance::evaluate(const std::vector<double> &states, double pump_state, bool may_switch)
{
  take_means(states);
  pump_ = problem_.curves.front().at(pump_state);
  has_stale_junction_ = false;
  residual_scale_ = rounding_ = 0;
  residual_.resize(cells_.n_owned());
  jacobian_.values.resize(jacobian_.columns.size());
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const double capacity = cells_.held[i].pores * problem_.capacity(cells_.held[i].layer) / step_.length;
    residual_[i] = capacity * (means_[i].saturation - start_saturations_[i] -
                               (problem_.background ? background_rises_[i] : 0));
    diagonal(i) = capacity > 0 ? capacity * slopes_[i].saturation : 1;
    residual_scale_ += std::abs(residual_[i]);
    if (problem_.background && states[i] == step_.background.end[i])
      continue; // Its terms cancel exactly.
    rounding_ +=
        relative_rounding * std::abs(states[i]) *
            (capacity * std::abs(slopes_[i].saturation) + conductance_sums_[i] * slopes_[i].potential) +
        relative_rounding * capacity * std::abs(means_[i].saturation);
  }
  add_links(may_switch);
  add_surface();
  add_table();
}

Roles Balance::roles() const
{
  Roles roles{std::vector<char>(cells_.n_owned()), std::vector<double>(cells_.n_owned()), cells_.downhill,
              is_sharp_};
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const double own = jacobian_.values[jacobian_.starts[i]];
    const double diffusion = conductance_sums_[i] * slopes_[i].potential;
    const double draining =
        means_[i].saturation > least_coupling ? outlets_[i] * slopes_[i].relative_permeability : 0;
    roles.is_coupled[i] = static_cast<char>(diffusion + draining > least_coupling * own);
    roles.potential_slopes[i] = diffusion > least_diffusion * own ? slopes_[i].potential : 0;
  }
  return roles;
}

std::vector<double> Balance::link_flows()
{
  std::vector<double> flows(cells_.links.size());
  for (std::size_t index = 0; index < flows.size(); ++index) {
    const Link &link = cells_.links[index];
    flows[index] =
        flow_along(index, true).value + centring(link) * (gentle_means_[link.to] - gentle_means_[link.from]);
  }
  return flows;
}
} // namespace imbibe
