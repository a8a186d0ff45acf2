#include <imbibe/fixed_grid/hysteresis/curve_histories.h>

namespace imbibe
{
CurveHistories::CurveHistories(const Substrate &substrate, const Liquid &start,
                               const std::vector<Wetness> &starts)
    : CellHistories(substrate), first_dryings_(substrate.cells().with_ghosts(start.drying)),
      earlier_dryings_(substrate.cells().with_ghosts(start.mean_drying)), earlier_potentials_(starts.size()),
      end_potentials_(starts.size()), sides_(starts.size())
{
  curves_.reserve(starts.size());
  for (int i = 0; i < static_cast<int>(starts.size()); ++i) {
    earlier_potentials_[i] = starts[i].potential;
    curves_.emplace_back(main(i), starts[i].saturation, first_dryings_[i]);
  }
}

/// A cell that was drying mostly goes on so, and the wetting side's slopes would waste an iteration.
double CurveHistories::unknown_of(int cell, const Liquid &guess) const
{
  const ScanPoint point = guessed_point(cell, guess);
  const double unknown = curves_[cell].unknown_of(point);
  const bool was_drying =
      point.drying > 0 && earlier_potentials_[cell] > substrate_.curve(cell).at(point.state).value.potential;
  return was_drying ? curves_[cell].on_drying_side(unknown) : unknown;
}

Retention::Tangent CurveHistories::scan(int cell, double unknown)
{
  const auto &[end, by_unknown] = ends_[cell] = curves_[cell].at(unknown);
  Retention::Tangent tangent = substrate_.curve(cell).at(end.state);
  for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
    tangent.slope.*part *= by_unknown.state;
  end_potentials_[cell] = {tangent.value.potential, tangent.slope.potential};
  return tangent;
}

inline CurveHistories::Sloped CurveHistories::weight_at(int cell, Sloped potential) const
{
  const double room = main(cell).zero_head_potential - potential.value;
  return potential.value > 0 && room > 0
             ? Sloped{potential.value * room, (room - potential.value) * potential.slope}
             : Sloped{};
}

/// It is weighted as a link's two ends are.
CurveHistories::Sloped CurveHistories::mean_drying(int cell, double earlier) const
{
  const auto &[end, by_unknown] = ends_[cell];
  if (earlier == 0 || (end.drying == 0 && by_unknown.drying == 0 && earlier_dryings_[cell] == 0))
    return {end.drying, by_unknown.drying};
  const Sloped own = weight_at(cell, end_potentials_[cell]);
  const double rise = end_potentials_[cell].value - earlier_potentials_[cell];
  const double other = earlier / (1 - earlier) * weight_at(cell, {earlier_potentials_[cell]}).value;
  const double weights = own.value + other + earlier * square(rise);
  if (weights == 0)
    return {end.drying, by_unknown.drying};
  const double mean = (own.value * end.drying + other * earlier_dryings_[cell]) / weights;
  return {mean, (own.value * by_unknown.drying + own.slope * (end.drying - mean) -
                 2 * earlier * rise * end_potentials_[cell].slope * mean) /
                    weights};
}

void CurveHistories::take_means(int cell, double earlier, Wetness &mean, Wetness &slope)
{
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

/// Both count as lying on one wetting curve, stretched by a mean of their factors, so that nothing flows
/// between equal pressures. Where they are far apart a front lies between them, and that is wetting.
FlowSlopes CurveHistories::extra_flow(const Side &from, const Side &to, const MainCurves &curves)
{
  const auto is_wetting = [](const Side &side) { return side.factor.value == 1 && side.factor.slope == 0; };
  const double rise = from.potential.value - to.potential.value;
  const double weights = from.weight.value + to.weight.value + square(rise);
  if ((is_wetting(from) && is_wetting(to)) || weights == 0)
    return {0, 0, 0};
  const double per_weights = 1 / weights;
  const double factor =
      1 +
      (from.weight.value * (from.factor.value - 1) + to.weight.value * (to.factor.value - 1)) * per_weights;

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
            2 * sign * rise * side.potential.slope * (factor - 1)) *
           per_weights;
  };
  flow.add(by_factor, {0, factor_slope(from, 1), factor_slope(to, -1)});
  return flow;
}

FlowSlopes CurveHistories::extra_flow(int from, int to) const
{
  return extra_flow(sides_[from], sides_[to], main(from));
}

FlowSlopes CurveHistories::extra_inflow(const Wetness &pool, int cell) const
{
  const auto [pressure, slope] = main(cell).pressure_with(pool.potential);
  return extra_flow({{pool.potential, 1}, {}, {pressure, slope}, {1, 0}, {}, 0}, sides_[cell], main(cell));
}

CurveHistories::Stretched CurveHistories::stretched(int cell) const
{
  const Side &side = sides_[cell];
  const double factor = suction_factor(main(cell).ratio, std::clamp(first_dryings_[cell], 0., 1.));
  if (factor == 1 && side.factor.value == 1 && side.factor.slope == 0)
    return {1, side.potential.value, side.potential.slope};
  const auto [potential, permeability] = main(cell).potential_at(side.pressure.value / factor);
  return {factor, factor * potential, permeability * side.pressure.slope};
}

double CurveHistories::diffusing_slope(int cell, const Wetness &slope) const
{
  return std::max(slope.potential, sides_[cell].permeability.value * sides_[cell].pressure.slope);
}

std::pair<double, double> CurveHistories::potential_lost(int cell) const
{
  const Side &side = sides_[cell];
  const double share = 1 / side.factor.value - 1;
  const double suction = share * side.pressure.value; // beyond the wetting curve's
  const double slope =
      share * side.pressure.slope - side.pressure.value * side.factor.slope / square(side.factor.value);
  return {side.permeability.value * suction,
          side.permeability.slope * suction + side.permeability.value * slope};
}

void CurveHistories::write_end(Liquid &end) const
{
  write_points(end);
  for (std::size_t i = 0; i < end.state.size(); ++i)
    end.mean_drying[i] = sides_[i].drying;
}
} // namespace imbibe
