#pragma once

#include <imbibe/fixed_grid/hysteresis/history.h>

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

/// With retention curves. Neighbours lie on different curves, so the flow is no longer the gradient of one
/// potential: the suction beyond the wetting curve's drives a part of it.
class CurveHistories : public CellHistories
{
public:
  /// Given each cell's wetness at the start. Collective.
  CurveHistories(const Substrate &substrate, const Liquid &start, const std::vector<Wetness> &starts);

  double unknown_of(int cell, const Liquid &guess) const override;
  double full(int cell) const override { return curves_[cell].full(); }
  double stopped(int cell, double unknown, double next) const override
  {
    return curves_[cell].stopped(unknown, next);
  }
  void write_end(Liquid &end) const override;

  /// At the step's end, with slopes by the unknown.
  Retention::Tangent scan(int cell, double unknown);

  /// Call it next, with the cell's means. The step before has this weight in them.
  void take_means(int cell, double earlier, Wetness &mean, Wetness &slope);

  /// How fast what drives a cell's flows rises with its unknown.
  double diffusing_slope(int cell, const Wetness &slope) const;

  /// What the extra suctions add to the flow within a layer, per conductance; and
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

  /// What a face at zero head sees less than the mean potential, and its slope.
  std::pair<double, double> potential_lost(int cell) const;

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

  Sloped weight_at(int cell, Sloped potential) const;
  Sloped mean_drying(int cell, double earlier) const;
  static FlowSlopes extra_flow(const Side &from, const Side &to, const MainCurves &curves);

  std::vector<ScanningCurve> curves_;
  std::vector<double> first_dryings_;
  std::vector<double> earlier_dryings_; ///< Their means over the step before, like the next.
  std::vector<double> earlier_potentials_;
  std::vector<Sloped> end_potentials_;
  std::vector<Side> sides_;
};
} // namespace imbibe
