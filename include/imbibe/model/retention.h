#pragma once

#include <imbibe/intervals.h>

namespace imbibe
{
/// The saturation S, Kirchhoff's potential w and the relative permeability kappa of Richards's equation.
struct Wetness
{
  double saturation = 0;
  double potential = 0;
  double relative_permeability = 0;
};

/// How a material holds and conducts the liquid: S, w and kappa as piecewise linear functions of one state,
/// in which none of them is vertical. All are 0 in the initial state. Past saturation only w rises, as the
/// pressure does.
class Retention
{
public:
  struct Knot
  {
    double pressure;
    Wetness wetness;
  };

  /// The pores fill at one pressure: minus this suction.
  static Retention sharp(double suction);

  /// From the initial state to saturation, rising.
  explicit Retention(const std::vector<Knot> &knots);

  struct Tangent
  {
    Wetness value;
    Wetness slope; ///< By the state.
  };

  /// An iteration may overdraw a cell, so the first piece goes on below 0.
  Tangent at(double state) const
  {
    const std::size_t i = state >= states_.back() ? states_.size() - 1 : states_.of(state);
    const Wetness &low = wetnesses_[i];
    const Wetness &slope = slopes_[i];
    const double past = state - states_[i];
    return {{i + 1 == states_.size() ? 1 : low.saturation + past * slope.saturation,
             low.potential + past * slope.potential,
             low.relative_permeability + past * slope.relative_permeability},
            slope};
  }

  bool is_sharp() const { return pressures_.front() == pressures_.back(); }
  const std::vector<Wetness> &wetnesses() const { return wetnesses_; } ///< At the knots, like the next three.
  const Intervals &states() const { return states_; }
  const Intervals &pressures() const { return pressures_; }
  const Intervals &potentials() const { return potentials_; }
  double saturated_state() const { return states_.back(); }
  double initial_pressure() const { return pressures_.front(); }
  double pressure(double state) const;
  double state_at(double pressure) const;

  /// The least state with this saturation.
  double state_holding(double saturation) const;

  /// The greatest state with this potential.
  double state_with(double potential) const;

  /// Over a range of pressures.
  double mean_saturation(double low, double high) const;

  /// The relative permeability up to which it rises no faster than this with the potential.
  double permeability_below_slope(double slope) const;

  /// What a flat surface at this pressure takes in by suction alone, over the root of the time.
  double sorptivity(double pressure, int pieces = usual_pieces) const;
  static constexpr int usual_pieces = 2000; ///< Of the curve, in that integral.

private:
  std::vector<Wetness> wetnesses_;
  Intervals states_;
  Intervals pressures_;
  Intervals potentials_;
  std::vector<Wetness> slopes_;  ///< Beyond each knot.
  std::vector<double> deficits_; ///< The integral of 1 - S over the pressure, from each knot to saturation.
};

/// Of an iteration's next state. A tangent says nothing about the other side of a kink, so an update stops
/// just past one.
double stopped_at_kinks(double state, double next, double saturated);
} // namespace imbibe
