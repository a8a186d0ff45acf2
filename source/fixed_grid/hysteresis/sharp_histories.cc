#include <imbibe/fixed_grid/hysteresis/sharp_histories.h>

namespace imbibe
{
SharpHistories::SharpHistories(const Substrate &substrate, const Liquid &start,
                               const std::vector<Wetness> &starts)
    : CellHistories(substrate)
{
  const std::vector<double> mobilities = substrate.cells().with_ghosts(start.permeability);
  curves_.reserve(starts.size());
  for (int i = 0; i < static_cast<int>(starts.size()); ++i)
    curves_.emplace_back((1 - main(i).ratio) * main(i).curve.initial_pressure(), starts[i].saturation,
                         mobilities[i]);
}

/// A sharp curve's state is the saturation up to 1, and beyond that adds the potential.
Retention::Tangent SharpHistories::scan(int cell, double unknown)
{
  const auto &[end, by_unknown] = ends_[cell] = curves_[cell].at(unknown);
  if (end.state >= 1)
    return {{1, end.state - 1, 1}, {0, by_unknown.state, 0}};
  return {{end.state, 0, end.state}, {by_unknown.state, 0, by_unknown.state}};
}

void SharpHistories::take_means(int cell, double /*earlier*/, Wetness &mean, Wetness &slope)
{
  const double band = (main(cell).ratio - 1) * main(cell).curve.initial_pressure();
  mean.potential += band * ends_[cell].value.drying;
  slope.potential += band * ends_[cell].slope.drying;
}

void SharpHistories::write_end(Liquid &end) const
{
  write_points(end);
  for (std::size_t i = 0; i < end.state.size(); ++i)
    end.permeability[i] = ends_[i].value.mobility;
}

/// Finer pores can draw on coarser ones with no more than those pores' drying suction.
LinkFlow SharpHistories::flow(std::size_t index, const Wetness &from, const Wetness &to,
                              bool is_for_rates) const
{
  const Link &link = substrate_.cells().links[index];
  const double drop = from.potential - to.potential;
  if (!substrate_.is_interface(link))
    return upwind_flow(index, drop, is_for_rates);
  const LinkFlow joined = upwind_flow(index,
                                      drop + substrate_.curve(link.from).initial_pressure() -
                                          substrate_.curve(link.to).initial_pressure(),
                                      is_for_rates);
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

inline LinkFlow SharpHistories::upwind_flow(std::size_t index, double drop, bool is_for_rates) const
{
  const Link &link = substrate_.cells().links[index];
  const auto [conductance, fall] = substrate_.conduits[index];
  const double push = conductance * drop;

  // Gravity acts on a cell that begins to conduct for about half of the step.
  const double mobility = ends_[link.from].value.mobility;
  const double before = curves_[link.from].first_mobility();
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

LinkFlow SharpHistories::inflow(double conductance, double fall, double potential, int cell,
                                const Wetness &own) const
{
  const double drive = conductance * (potential - own.potential) + fall;
  const double mobility = drive >= 0 ? 1 : ends_[cell].value.mobility;
  return {mobility * drive, mobility * conductance, -mobility * conductance, 0, drive >= 0 ? 0 : drive};
}
} // namespace imbibe
