#pragma once

#include <imbibe/fixed_grid/hysteresis/history.h>

namespace imbibe
{
/// Behind a sharp front. A cell's potential falls by its suction beyond the wetting one.
class SharpHistories : public CellHistories
{
public:
  /// Given each cell's wetness at the start. Collective.
  SharpHistories(const Substrate &substrate, const Liquid &start, const std::vector<Wetness> &starts);

  double unknown_of(int cell, const Liquid &guess) const override
  {
    return curves_[cell].unknown_of(guessed_point(cell, guess));
  }
  double full(int cell) const override { return curves_[cell].full(); }
  double stopped(int cell, double unknown, double next) const override
  {
    return curves_[cell].stopped(unknown, next);
  }
  void write_end(Liquid &end) const override;

  /// As those of CurveHistories.
  Retention::Tangent scan(int cell, double unknown);
  void take_means(int cell, double earlier, Wetness &mean, Wetness &slope);

  /// The cell upstream sets the mobility. The derivatives are by the potentials and the mobilities.
  LinkFlow flow(std::size_t link, const Wetness &from, const Wetness &to, bool is_for_rates) const;
  /// The same from a pool, which always conducts.
  LinkFlow inflow(double conductance, double fall, double potential, int cell, const Wetness &own) const;
  double mobility_slope(int cell) const { return ends_[cell].slope.mobility; }

private:
  /// Given the drop in the pressure along it.
  LinkFlow upwind_flow(std::size_t link, double drop, bool is_for_rates) const;

  std::vector<SharpScanning> curves_;
};
} // namespace imbibe
