#include <imbibe/fixed_grid/richards/balance.h>

namespace imbibe
{
namespace
{
/// A cell acts on its neighbours if their share of a change in it is at least this.
constexpr double least_coupling = 0.1;
constexpr double least_diffusion = 0.05;
constexpr double least_saturation = 1e-4; // for what drains to count

constexpr double relative_rounding = 4e-15;
/// Nothing fixes the pressure in a sample that is full and sealed. So much of a cell's conductance keeps the
/// matrix regular.
constexpr double regularisation = 1e-12;
/// The same for liquid that hangs, of which there may be many separate bodies.
constexpr double regularisation_if_hanging = 1e-9;
/// Those may still be too nearly singular for GMRES. This much is not, but can slow Newton's method.
constexpr double regularisation_if_stalled = 1e-6;

double by_state(double by_potential, double by_permeability, const Wetness &slope)
{
  return by_potential * slope.potential + by_permeability * slope.relative_permeability;
}
} // namespace

std::vector<const Boundary *> boundaries_among(const Processes &processes)
{
  std::vector<const Boundary *> boundaries;
  for (const auto &process : processes)
    if (const auto *boundary = dynamic_cast<const Boundary *>(process.get()))
      boundaries.push_back(boundary);
  return boundaries;
}

template <typename WetnessOf, typename Visit>
void Balance::for_boundary_flows(const WetnessOf &wetness_of, const Visit &visit) const
{
  for (std::size_t number = 0; number < step_.boundaries.size(); ++number) {
    const Boundary &boundary = *step_.boundaries[number];
    for (const int i : cells_.on(boundary.face())) {
      const CellMaterial &material = substrate_.held[i];
      const FaceName face = boundary.face();
      const auto [whole, distance] = cells_.domain.facet_of(cells_.held[i], face);
      const double area =
          std::max(0., whole - (face == FaceName::top || cells_.domain.is_sheet() ? covered_areas_[i] : 0));
      const double outwards = face == FaceName::bottom ? 1 : face == FaceName::top ? -1 : 0;
      const Patch patch{area, area * material.permeability / distance,
                        outwards * area * material.permeability * substrate_.materials.gravity,
                        substrate_.curve(i), material.initial};
      visit(number, i, boundary.outflow(patch, wetness_of(boundary, i), step_.times()));
    }
  }
}

Balance::Balance(const Substrate &substrate, const Liquid &start, const GridStep &step)
    : substrate_(substrate), cells_(substrate.cells()), step_(step), starts_(cells_.n_held()),
      covered_areas_(cells_.n_owned()), means_(cells_.n_held()), slopes_(cells_.n_held()),
      end_permeabilities_(cells_.n_held()), junctions_(cells_.links.size()), residual_(cells_.n_owned()),
      jacobian_(cells_.pattern), link_flows_(cells_.links.size()), inflows_(step.inlets.size())
{
  jacobian_.values.resize(jacobian_.columns.size());
  for (const Inlet &inlet : step.inlets)
    if (cells_.domain.inlet_depth == 0 && !cells_.domain.has_fed_edge() && !step.pools[inlet.pool].rainfall)
      covered_areas_[inlet.cell] += inlet.area;
  const std::vector<double> gains = cells_.with_ghosts(start.gain);
  const std::vector<double> permeabilities = cells_.with_ghosts(start.permeability);
  const std::vector<double> potentials = cells_.with_ghosts(start.potential);
  const bool is_sharp = substrate.materials.is_sharp();
  for (int i = 0; i < cells_.n_held(); ++i) {
    const CellMaterial &material = substrate.held[i];
    const double saturation =
        material.initial.saturation + (material.storage > 0 ? gains[i] / material.storage : 0);
    starts_[i] = {
        saturation, material.initial.potential + potentials[i],
        std::clamp(is_sharp ? saturation : material.initial.relative_permeability + permeabilities[i], 0.,
                   1.)};
  }
  if (substrate.materials.holds_sharply())
    sharp_histories_.emplace(substrate, start, starts_);
  else if (substrate.materials.has_hysteresis())
    curve_histories_.emplace(substrate, start, starts_);
  weigh_draining();
}

bool Balance::pump_goes_by_potential() const
{
  return cells_.domain.has_inlet_within() || sharp_histories_;
}

inline double Balance::by_unknown(double by_potential, double by_permeability, int cell) const
{
  return by_potential * slopes_[cell].potential +
         by_permeability * (sharp_histories_ ? sharp_histories_->mobility_slope(cell)
                                             : slopes_[cell].relative_permeability);
}

double Balance::fall_at(const Inlet &inlet) const
{
  return cells_.domain.has_inlet_within()
             ? 0
             : inlet.descent * inlet.area * substrate_.held[inlet.cell].permeability *
                   substrate_.materials.gravity;
}

void Balance::weigh_draining()
{
  std::vector<double> outlets = substrate_.fall_sums; // the outflow at full permeability
  for (const Inlet &inlet : step_.inlets)
    outlets[inlet.cell] += std::max(0., -fall_at(inlet));
  for_boundary_flows(
      [&](const Boundary &, int i) { return starts_[i]; },
      [&](std::size_t, int i, const Boundary::Flow &flow) { outlets[i] += flow.by_permeability; });
  draining_weights_.resize(cells_.n_held());
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const double drawn = step_.length * starts_[i].relative_permeability * outlets[i];
    const double held = std::max(0., starts_[i].saturation * substrate_.held[i].storage);
    draining_weights_[i] = drawn > 2 * held ? held / drawn : 0.5;
  }
  cells_.halo.fill_ghosts(draining_weights_);
}

template <typename Histories>
void Balance::take_means(const std::vector<double> &states, std::optional<Histories> &histories)
{
  const double earlier = step_.bdf2_weight / (1 + step_.bdf2_weight);
  for (std::size_t i = 0; i < means_.size(); ++i) {
    const auto [end, slope] = histories ? histories->scan(i, states[i]) : substrate_.curve(i).at(states[i]);
    const double before = starts_[i].relative_permeability;
    const double weight = step_.is_for_rates                   ? 0
                          : end.relative_permeability < before ? draining_weights_[i]
                                                               : 0.5;
    // The step before has no say beyond this, or it could draw a cell below empty.
    const double lag = earlier * (starts_[i].potential - end.potential);
    const bool is_cut = earlier > 0 && lag > end.potential;
    means_[i] = {end.saturation, end.potential + (is_cut ? end.potential : lag),
                 end.relative_permeability + weight * (before - end.relative_permeability)};
    slopes_[i] = {slope.saturation, (is_cut ? 2 : 1 - earlier) * slope.potential,
                  (1 - weight) * slope.relative_permeability};
    end_permeabilities_[i] = end.relative_permeability;
    if (histories)
      histories->take_means(i, earlier, means_[i], slopes_[i]);
  }
}

/// For the two-mode law, which no pump may have.
double Balance::pool_pressure() const
{
  return step_.pools.empty()
             ? 0
             : step_.pools.front().mean.potential + substrate_.materials.fed().initial_pressure();
}

inline void Balance::add_flow(std::size_t index, double flow, double by_from, double by_to)
{
  const Link &link = cells_.links[index];
  link_flows_[index] = flow;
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
}

LinkFlow Balance::sharp_flow(std::size_t index, bool may_switch)
{
  const Link &link = cells_.links[index];
  const HalfLink from = substrate_.half_of(link, link.from, means_[link.from]);
  const HalfLink to = substrate_.half_of(link, link.to, means_[link.to]);
  const Junction junction = junction_of(from, to);
  if (may_switch)
    junctions_[index] = junction;
  has_stale_junction_ = has_stale_junction_ || junctions_[index] != junction;
  return flow_across(from, to, junctions_[index]);
}

void Balance::add_sharp_links(bool may_switch)
{
  const bool has_layers = substrate_.materials.n_layers() > 1;
  const double pressure = pool_pressure();
  for (std::size_t index = 0; index < cells_.links.size(); ++index) {
    const Link &link = cells_.links[index];
    const auto [conductance, fall] = substrate_.conduits[index];
    LinkFlow flow = sharp_histories_ ? sharp_histories_->flow(index, means_[link.from], means_[link.to],
                                                              step_.is_for_rates)
                    : has_layers && substrate_.is_interface(link)
                        ? sharp_flow(index, may_switch)
                        : flow_within(conductance, fall, means_[link.from], means_[link.to]);
    if (step_.front_loss)
      flow = step_.front_loss->reduced(flow, index, pressure, step_.length);
    add_flow(index, flow.value, by_unknown(flow.by_potential_from, flow.by_permeability_from, link.from),
             by_unknown(flow.by_potential_to, flow.by_permeability_to, link.to));
  }
}

inline FlowSlopes Balance::plain_flow(std::size_t index) const
{
  const Link &link = cells_.links[index];
  LinkFlow flow = substrate_.darcy_flow(index, means_[link.from], means_[link.to]);
  if (const Substrate::Centring centring = substrate_.centrings[index]; centring.weight > 0) {
    const auto part_below_limit = [&](int i) {
      const double end = end_permeabilities_[i];
      const double before = starts_[i].relative_permeability;
      const double weight = step_.is_for_rates ? 0 : end < before ? draining_weights_[i] : 0.5;
      return std::min(end, centring.limit) +
             weight * (std::min(before, centring.limit) - std::min(end, centring.limit));
    };
    flow.value += centring.weight * (part_below_limit(link.to) - part_below_limit(link.from));
    flow.by_permeability_from -= end_permeabilities_[link.from] < centring.limit ? centring.weight : 0;
    flow.by_permeability_to += end_permeabilities_[link.to] < centring.limit ? centring.weight : 0;
  }
  return {flow.value, by_state(flow.by_potential_from, flow.by_permeability_from, slopes_[link.from]),
          by_state(flow.by_potential_to, flow.by_permeability_to, slopes_[link.to])};
}

/// Across an interface, between cells with a history.
FlowSlopes Balance::stretched_flow(std::size_t index) const
{
  const Link &link = cells_.links[index];
  const CurveHistories::Stretched from = curve_histories_->stretched(link.from);
  const CurveHistories::Stretched to = curve_histories_->stretched(link.to);
  const Wetness upstream{0, from.potential, means_[link.from].relative_permeability};
  const Wetness downstream{0, to.potential, 0};
  std::array halves{substrate_.half_of(link, link.from, upstream),
                    substrate_.half_of(link, link.to, downstream)};
  halves[0].stretch = from.factor;
  halves[1].stretch = to.factor;
  const LinkFlow flow = flow_across_unsaturated(halves[0], halves[1]);
  return {flow.value,
          flow.by_potential_from * from.slope +
              flow.by_permeability_from * slopes_[link.from].relative_permeability,
          flow.by_potential_to * to.slope};
}

void Balance::add_unsaturated_links()
{
  for (std::size_t index = 0; index < cells_.links.size(); ++index) {
    const Link &link = cells_.links[index];
    FlowSlopes flow =
        curve_histories_ && substrate_.is_interface(link) ? stretched_flow(index) : plain_flow(index);
    if (curve_histories_ && !substrate_.is_interface(link))
      flow.add(substrate_.conduits[index].conductance, curve_histories_->extra_flow(link.from, link.to));
    add_flow(index,
             flow.value - (substrate_.hydrostatic_flows.empty() ? 0 : substrate_.hydrostatic_flows[index]),
             flow.by_from, flow.by_to);
  }
}

FlowSlopes Balance::inflow_of(const Inlet &inlet) const
{
  const int i = inlet.cell;
  const GridPool &pool = step_.pools[inlet.pool];
  const bool stays_full = sharp_histories_.has_value();
  Wetness source = pool.flow_rate ? pump_.value : pool.mean;
  if (const Retention &own = substrate_.curve(i);
      !pool.flow_rate && !substrate_.materials.is_fed(substrate_.held[i].layer))
    source = own.at(own.state_at(pool.mean_pressure)).value;
  if (stays_full && !pool.flow_rate)
    source.potential = pool.mean_pressure - substrate_.curve(i).initial_pressure();

  // Until a drop lands, the surface stays about as it was.
  source.potential += (1 - inlet.covered_time) * (starts_[i].potential - source.potential);
  source.relative_permeability *= inlet.covered_time;
  const double fall = fall_at(inlet);
  LinkFlow flow = flow_within(inlet.conductance, fall, source, means_[i]);
  if (stays_full)
    flow = sharp_histories_->inflow(inlet.conductance, inlet.covered_time * fall, source.potential, i,
                                    means_[i]);
  else if (fall < 0) {
    const LinkFlow out = flow_within(inlet.conductance, -fall, means_[i], source);
    flow = {-out.value, -out.by_potential_to, -out.by_potential_from, -out.by_permeability_to,
            -out.by_permeability_from};
  }
  if (step_.front_loss)
    flow = step_.front_loss->reduced(flow, inlet, pool_pressure(), step_.length);

  FlowSlopes slopes{flow.value, by_state(flow.by_potential_from, flow.by_permeability_from, pump_.slope),
                    by_unknown(flow.by_potential_to, flow.by_permeability_to, i)};
  if (curve_histories_) {
    const FlowSlopes extra = curve_histories_->extra_inflow(source, i);
    slopes.add(inlet.conductance, {extra.value, extra.by_from * pump_.slope.potential, extra.by_to});
  }
  return slopes.value > inlet.most_flow ? FlowSlopes{inlet.most_flow, 0, 0} : slopes;
}

void Balance::add_inlets()
{
  for (std::size_t index = 0; index < inflows_.size(); ++index) {
    const Inlet &inlet = step_.inlets[index];
    const FlowSlopes &flow = inflows_[index] =
        inlet.given_flow ? FlowSlopes{*inlet.given_flow, 0, 0} : inflow_of(inlet);
    residual_[inlet.cell] -= flow.value;
    diagonal(inlet.cell) -= flow.by_to;
    turnover_ += std::abs(flow.value);
  }
}

/// Under a pool on a sheet the conductance is so large that it magnifies the last digits of the potential.
/// The pool makes up for those, and so the liquid stays conserved.
void Balance::settle_stiff_inlets()
{
  constexpr double last_digits = 1e-11;
  for (std::size_t index = 0; index < inflows_.size(); ++index)
    if (const Inlet &inlet = step_.inlets[index];
        !inlet.given_flow && std::abs(residual_[inlet.cell]) < last_digits * inlet.conductance)
      inflows_[index].value += std::exchange(residual_[inlet.cell], 0);
}

void Balance::add_boundaries()
{
  outflows_.assign(step_.boundaries.size(), 0);
  face_flows_.clear();
  const auto lost_at = [&](const Boundary &boundary, int i) {
    return curve_histories_ && boundary.holds_pressure() ? curve_histories_->potential_lost(i)
                                                         : std::pair(0., 0.);
  };
  for_boundary_flows(
      [&](const Boundary &boundary, int i) {
        return Wetness{means_[i].saturation, means_[i].potential - lost_at(boundary, i).first,
                       means_[i].relative_permeability};
      },
      [&](std::size_t boundary, int i, const Boundary::Flow &flow) {
        outflows_[boundary] += flow.value;
        face_flows_.push_back({step_.boundaries[boundary], i, flow.value});
        residual_[i] += flow.value;
        diagonal(i) += by_state(flow.by_potential, flow.by_permeability, slopes_[i]) -
                       flow.by_potential * lost_at(*step_.boundaries[boundary], i).second;
        turnover_ += std::abs(flow.value);
      });
}

void Balance::evaluate(const std::vector<double> &states, double pump_state, bool may_switch)
{
  if (sharp_histories_)
    take_means(states, sharp_histories_);
  else
    take_means(states, curve_histories_);
  pump_ = substrate_.materials.fed().at(pump_state);
  if (pump_goes_by_potential())
    pump_.slope = {0, 1, 0};
  if (sharp_histories_)
    pump_.value.potential = pump_state - 1;
  const double share = has_stalled_                        ? regularisation_if_stalled
                       : sharp_histories_                  ? regularisation_if_hanging
                       : cells_.domain.outline.is_finite() ? regularisation
                                                           : 0;
  has_stale_junction_ = false;
  turnover_ = 0;
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const double capacity = substrate_.held[i].storage / step_.length;
    residual_[i] = capacity * (means_[i].saturation - starts_[i].saturation);
    diagonal(i) = capacity > 0 ? capacity * slopes_[i].saturation : 1;
    if (slopes_[i].saturation == 0)
      diagonal(i) += share * substrate_.conductance_sums[i];
    turnover_ += std::abs(residual_[i]);
  }
  if (substrate_.materials.is_sharp())
    add_sharp_links(may_switch);
  else
    add_unsaturated_links();
  add_inlets();
  add_boundaries();
  if (cells_.domain.is_sheet())
    settle_stiff_inlets();
}

bool Balance::regularise_more()
{
  return sharp_histories_ && !std::exchange(has_stalled_, true);
}

double Balance::imbalance(const std::vector<double> &states) const
{
  double sum = 0;
  for (int i = 0; i < cells_.n_owned(); ++i)
    if (residual_[i] != 0) {
      double terms = substrate_.held[i].storage / step_.length * std::abs(means_[i].saturation) +
                     substrate_.conductance_sums[i] * std::abs(means_[i].potential) +
                     substrate_.fall_sums[i] * means_[i].relative_permeability;
      for (int entry = jacobian_.starts[i]; entry < jacobian_.starts[i + 1]; ++entry)
        terms += std::abs(jacobian_.values[entry] * states[jacobian_.columns[entry]]);
      sum += std::max(std::abs(residual_[i]) - relative_rounding * terms, 0.);
    }
  return sum;
}

Liquid Balance::liquid(const std::vector<double> &states) const
{
  const std::vector<double> zeros(cells_.n_owned());
  Liquid end{zeros, zeros, zeros, zeros};
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const CellMaterial &material = substrate_.held[i];
    end.gain[i] = (means_[i].saturation - material.initial.saturation) * material.storage;
    end.permeability[i] = end_permeabilities_[i] - material.initial.relative_permeability;
    end.potential[i] = means_[i].potential - material.initial.potential;
    end.state[i] = states[i] - material.initial_state;
  }
  if (histories() != nullptr)
    histories()->write_end(end);
  return end;
}

Roles Balance::roles() const
{
  Roles roles{std::vector<char>(cells_.n_owned()), std::vector<double>(cells_.n_owned()),
              cells_.falls_backwards(), substrate_.materials.is_sharp()};
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const double own = jacobian_.values[jacobian_.starts[i]];
    const double slope =
        curve_histories_ ? curve_histories_->diffusing_slope(i, slopes_[i]) : slopes_[i].potential;
    const double diffusion = substrate_.conductance_sums[i] * slope;
    const double draining = means_[i].saturation > least_saturation
                                ? substrate_.fall_sums[i] * slopes_[i].relative_permeability
                                : 0;
    roles.is_coupled[i] = static_cast<char>(diffusion + draining > least_coupling * own);
    roles.potential_slopes[i] = diffusion > least_diffusion * own ? slope : 0;
  }
  return roles;
}
} // namespace imbibe
