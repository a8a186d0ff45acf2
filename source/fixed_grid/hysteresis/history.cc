#include <imbibe/fixed_grid/hysteresis/history.h>

namespace imbibe
{
CellHistories::CellHistories(const Substrate &substrate, const Liquid &start,
                             const std::vector<Wetness> &starts)
    : substrate_(substrate), is_sharp_(substrate.materials.is_sharp()),
      first_dryings_(substrate.cells().with_ghosts(start.drying)),
      earlier_dryings_(substrate.cells().with_ghosts(start.mean_drying)), ends_(starts.size()),
      end_potentials_(starts.size()), sides_(is_sharp_ ? 0 : starts.size())
{
  const std::vector<double> mobilities = substrate.cells().with_ghosts(start.permeability);
  for (const Wetness &own : starts)
    earlier_potentials_.push_back(own.potential);
  for (int i = 0; i < static_cast<int>(starts.size()); ++i)
    if (is_sharp_)
      sharp_.emplace_back((1 - main(i).ratio) * main(i).curve.initial_pressure(), starts[i].saturation,
                          mobilities[i]);
    else
      curves_.emplace_back(main(i), starts[i].saturation, first_dryings_[i]);
}

double CellHistories::unknown_of(int cell, const Liquid &guess) const
{
  const ScanPoint point{substrate_.held[cell].initial_state + guess.state[cell], guess.guessed_drying[cell]};
  return is_sharp_ ? sharp_[cell].unknown_of(point) : curves_[cell].unknown_of(point);
}

Retention::Tangent CellHistories::scan(int cell, double unknown)
{
  const auto &[end, by_unknown] = ends_[cell] =
      is_sharp_ ? sharp_[cell].at(unknown) : curves_[cell].at(unknown);
  Retention::Tangent tangent = substrate_.curve(cell).at(end.state);
  for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
    tangent.slope.*part *= by_unknown.state;
  end_potentials_[cell] = {tangent.value.potential, tangent.slope.potential};
  return tangent;
}

CellHistories::Sloped CellHistories::weight_at(int cell, Sloped potential) const
{
  const double room = main(cell).potential_at(0).first - potential.value;
  return potential.value > 0 && room > 0
             ? Sloped{potential.value * room, (room - potential.value) * potential.slope}
             : Sloped{};
}

/// It is weighted as a link's two ends are.
CellHistories::Sloped CellHistories::mean_drying(int cell, double earlier) const
{
  const auto &[end, by_unknown] = ends_[cell];
  const Sloped own = weight_at(cell, end_potentials_[cell]);
  const double rise = end_potentials_[cell].value - earlier_potentials_[cell];
  const double other = earlier / (1 - earlier) * weight_at(cell, {earlier_potentials_[cell]}).value;
  const double weights = own.value + other + earlier * square(rise);
  if (earlier == 0 || weights == 0)
    return {end.drying, by_unknown.drying};
  const double mean = (own.value * end.drying + other * earlier_dryings_[cell]) / weights;
  return {mean, (own.value * by_unknown.drying + own.slope * (end.drying - mean) -
                 2 * earlier * rise * end_potentials_[cell].slope * mean) /
                    weights};
}

void CellHistories::take_means(int cell, double earlier, Wetness &mean, Wetness &slope)
{
  if (is_sharp_) {
    const auto &[end, by_unknown] = ends_[cell];
    const double band = main(cell).ratio - 1;
    const double pressure = main(cell).curve.initial_pressure();
    mean.potential += band * pressure * end.drying;
    slope.potential += band * pressure * by_unknown.drying;
    return;
  }
  const auto [pressure, by_potential] = main(cell).pressure_with(mean.potential);
  const double pressure_slope = by_potential * slope.potential;
  const Sloped drying = mean_drying(cell, earlier);
  const double ratio = pressure < 0 ? main(cell).ratio : 1;
  const Sloped factor{suction_factor(ratio, drying.value), (ratio - 1) * drying.slope};
  sides_[cell] = {{mean.potential, slope.potential},
                  {mean.relative_permeability, slope.relative_permeability},
                  {factor.value * pressure, factor.value * pressure_slope + factor.slope * pressure},
                  factor,
                  weight_at(cell, {mean.potential, slope.potential}),
                  drying.value};
}

/// Finer pores can draw on coarser ones with no more than those pores' drying suction.
LinkFlow CellHistories::sharp_flow(std::size_t index, const Wetness &from, const Wetness &to,
                                   bool is_for_rates) const
{
  const LinkFlow joined = upwind_flow(index, from, to, is_for_rates);
  const Link &link = substrate_.cells().links[index];
  if (!substrate_.is_interface(link))
    return joined;
  const bool is_forwards = joined.value >= 0;
  const int cell = is_forwards ? link.from : link.to;
  const HalfLink half = substrate_.half_of(link, cell, is_forwards ? from : to);
  const double drive =
      half.conductance * (half.cell.potential + (1 - main(cell).ratio) * half.curve.initial_pressure()) +
      (is_forwards ? half.fall : -half.fall);
  const double mobility = ends_[cell].value.mobility;
  if (mobility * drive >= std::abs(joined.value))
    return joined;
  return drive < 0     ? LinkFlow{}
         : is_forwards ? LinkFlow{mobility * drive, mobility * half.conductance, 0, drive}
                       : LinkFlow{-mobility * drive, 0, -mobility * half.conductance, 0, -drive};
}

LinkFlow CellHistories::upwind_flow(std::size_t index, const Wetness &from, const Wetness &to,
                                    bool is_for_rates) const
{
  const Link &link = substrate_.cells().links[index];
  const auto [conductance, fall] = substrate_.conduits[index];
  const double push =
      conductance * (from.potential - to.potential + substrate_.curve(link.from).initial_pressure() -
                     substrate_.curve(link.to).initial_pressure());

  // Gravity acts on a cell that begins to conduct for about half of the step.
  const double mobility = ends_[link.from].value.mobility;
  const double before = sharp_[link.from].first_mobility();
  const double weight = mobility > before && !is_for_rates ? 0.5 : 0;
  const double mean = mobility + weight * (before - mobility);
  const double drive = push + (weight > 0 ? mean / mobility : 1) * fall;
  if (drive >= 0)
    return {mobility * push + mean * fall, mobility * conductance, -mobility * conductance,
            push + (1 - weight) * fall};
  const double back = ends_[link.to].value.mobility;
  return {back * drive, back * conductance, -back * conductance,
          weight > 0 ? -back * weight * before / square(mobility) * fall : 0, drive};
}

LinkFlow CellHistories::sharp_inflow(double conductance, double fall, double potential, int cell,
                                     const Wetness &own) const
{
  const double drive = conductance * (potential - own.potential) + fall;
  const double mobility = drive >= 0 ? 1 : ends_[cell].value.mobility;
  return {mobility * drive, mobility * conductance, -mobility * conductance, 0, drive >= 0 ? 0 : drive};
}

/// Both count as lying on one wetting curve, stretched by a mean of their factors, so that nothing flows
/// between equal pressures. Where they are far apart a front lies between them, and that is wetting.
FlowSlopes CellHistories::extra_flow(const Side &from, const Side &to, const MainCurves &curves)
{
  const auto is_wetting = [](const Side &side) { return side.factor.value == 1 && side.factor.slope == 0; };
  const double rise = from.potential.value - to.potential.value;
  const double weights = from.weight.value + to.weight.value + square(rise);
  if ((is_wetting(from) && is_wetting(to)) || weights == 0)
    return {0, 0, 0};
  const double factor =
      1 + (from.weight.value * (from.factor.value - 1) + to.weight.value * (to.factor.value - 1)) / weights;

  FlowSlopes flow{0, 0, 0};
  double by_factor = 0;
  const auto add = [&](const Side &side, double sign, double &by_side) {
    const double pressure = side.pressure.value / factor;
    const auto [potential, permeability] = curves.potential_at(pressure);
    flow.value += sign * (factor * potential - std::max(side.potential.value, 0.));
    by_side =
        side.potential.value > 0 ? sign * (permeability * side.pressure.slope - side.potential.slope) : 0;
    by_factor += sign * (potential - pressure * permeability);
  };
  add(from, 1, flow.by_from);
  add(to, -1, flow.by_to);
  const auto factor_slope = [&](const Side &side, double sign) {
    return (side.weight.value * side.factor.slope + side.weight.slope * (side.factor.value - factor) -
            2 * sign * rise * side.potential.slope * (factor - 1)) /
           weights;
  };
  flow.add(by_factor, {0, factor_slope(from, 1), factor_slope(to, -1)});
  return flow;
}

FlowSlopes CellHistories::extra_flow(int from, int to) const
{
  return extra_flow(sides_[from], sides_[to], main(from));
}

FlowSlopes CellHistories::extra_inflow(const Wetness &pool, int cell) const
{
  const auto [pressure, slope] = main(cell).pressure_with(pool.potential);
  return extra_flow({{pool.potential, 1}, {}, {pressure, slope}, {1, 0}, {}, 0}, sides_[cell], main(cell));
}

CellHistories::Stretched CellHistories::stretched(int cell) const
{
  const Side &side = sides_[cell];
  const double factor = suction_factor(main(cell).ratio, std::clamp(first_dryings_[cell], 0., 1.));
  if (factor == 1 && side.factor.value == 1 && side.factor.slope == 0)
    return {1, side.potential.value, side.potential.slope};
  const auto [potential, permeability] = main(cell).potential_at(side.pressure.value / factor);
  return {factor, factor * potential, permeability * side.pressure.slope};
}

double CellHistories::diffusing_slope(int cell, const Wetness &slope) const
{
  return is_sharp_ ? slope.potential
                   : std::max(slope.potential, sides_[cell].permeability.value * sides_[cell].pressure.slope);
}

std::pair<double, double> CellHistories::potential_lost(int cell) const
{
  if (is_sharp_)
    return {0, 0};
  const Side &side = sides_[cell];
  const double share = 1 / side.factor.value - 1;
  const double suction = share * side.pressure.value; // beyond the wetting curve's
  const double slope =
      share * side.pressure.slope - side.pressure.value * side.factor.slope / square(side.factor.value);
  return {side.permeability.value * suction,
          side.permeability.slope * suction + side.permeability.value * slope};
}

void CellHistories::write_end(Liquid &end) const
{
  const std::size_t count = end.state.size();
  end.drying.resize(count);
  end.mean_drying.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    const ScanPoint &point = ends_[i].value;
    end.state[i] = point.state - substrate_.held[i].initial_state;
    end.drying[i] = std::clamp(point.drying, 0., 1.);
    end.mean_drying[i] = is_sharp_ ? 0 : sides_[i].drying;
    end.permeability[i] = is_sharp_ ? point.mobility : end.permeability[i];
  }
  end.guessed_drying = end.drying;
}
} // namespace imbibe
