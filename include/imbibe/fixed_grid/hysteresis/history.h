#pragma once

#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/richards/substrate.h>

namespace imbibe
{
/// A flow, and its derivatives by the unknowns at its two ends.
struct FlowSlopes
{
  double value;
  double by_from;
  double by_to;

  void add(double factor, const FlowSlopes &other)
  {
    value += factor * other.value;
    by_from += factor * other.by_from;
    by_to += factor * other.by_to;
  }
};

/// What the cells' histories change in one step's balance. Neighbours lie on different curves, so the flow is
/// no longer the gradient of one potential: the suction beyond the wetting curve's drives a part of it.
class CellHistories
{
public:
  /// Given each cell's wetness at the start. The substrate must outlive it. Collective.
  CellHistories(const Substrate &substrate, const Liquid &start, const std::vector<Wetness> &starts);

  /// For Newton's method, of the own cells.
  double unknown_of(int cell, const Liquid &guess) const;
  double full(int cell) const { return is_sharp_ ? sharp_[cell].full() : curves_[cell].full(); }
  double stopped(int cell, double unknown, double next) const
  {
    return is_sharp_ ? sharp_[cell].stopped(unknown, next) : curves_[cell].stopped(unknown, next);
  }

  /// At the step's end, with slopes by the unknown.
  Retention::Tangent scan(int cell, double unknown);

  /// Call it next, with the cell's means. The step before has this weight in them. A sharp front's potential
  /// falls by its suction.
  void take_means(int cell, double earlier, Wetness &mean, Wetness &slope);

  /// All of it between sharp cells, of which the one upstream sets the mobility. Its derivatives are by the
  /// potentials and the mobilities.
  LinkFlow sharp_flow(std::size_t link, const Wetness &from, const Wetness &to, bool is_for_rates) const;
  /// The same from a pool, which always conducts.
  LinkFlow sharp_inflow(double conductance, double fall, double potential, int cell,
                        const Wetness &own) const;
  double mobility_slope(int cell) const { return ends_[cell].slope.mobility; }

  /// With a retention curve: what the extra suctions add to the flow within a layer, per conductance; and
  /// from a pool with this potential, by which the first derivative is.
  FlowSlopes extra_flow(int from, int to) const;
  FlowSlopes extra_inflow(const Wetness &pool, int cell) const;

  /// Beside an interface a cell counts as lying on its wetting curve, stretched to pass through its start.
  struct Stretched
  {
    double factor;
    double potential;
    double slope;
  };
  Stretched stretched(int cell) const;

  /// How fast what drives a cell's flows rises with its unknown.
  double diffusing_slope(int cell, const Wetness &slope) const;

  /// What a face at zero head sees less than the mean potential, and its slope.
  std::pair<double, double> potential_lost(int cell) const;

  /// Of the own cells.
  void write_end(Liquid &end) const;

private:
  struct Sloped
  {
    double value = 0;
    double slope = 0;
  };

  /// A cell's means over the step.
  struct Side
  {
    Sloped potential; ///< On the wetting curve.
    Sloped permeability;
    Sloped pressure;
    Sloped factor; ///< The suction over the wetting curve's.
    Sloped weight; ///< Of that. It tells nothing in a cell that is dry or full.
    double drying;
  };

  LinkFlow upwind_flow(std::size_t link, const Wetness &from, const Wetness &to, bool is_for_rates) const;
  Sloped weight_at(int cell, Sloped potential) const;
  Sloped mean_drying(int cell, double earlier) const;
  static FlowSlopes extra_flow(const Side &from, const Side &to, const MainCurves &curves);
  const MainCurves &main(int cell) const
  {
    return substrate_.materials.main_curves(substrate_.held[cell].layer);
  }

  const Substrate &substrate_;
  bool is_sharp_;
  std::vector<ScanningCurve> curves_;
  std::vector<SharpScanning> sharp_;
  std::vector<double> first_dryings_;
  std::vector<double> earlier_dryings_; ///< Their means over the step before, like the next.
  std::vector<double> earlier_potentials_;
  std::vector<Scanned> ends_;
  std::vector<Sloped> end_potentials_;
  std::vector<Side> sides_;
};
} // namespace imbibe
