#pragma once

#include <imbibe/model/retention.h>

#include <array>
#include <utility>

// How one cell fills and empties within a step, given where it starts between the two main curves.
namespace imbibe
{
/// A place between the main curves.
struct ScanPoint
{
  double state = 0;  ///< That of the wetting curve which has its saturation.
  double drying = 0; ///< From 0 on the wetting curve to 1 on the drying one, by the suction.
  /// Of a sharp front: how well it conducts. A cell that is filling holds a front, and so does not until it
  /// is full.
  double mobility = 0;
};

/// The suction over the wetting curve's.
inline double suction_factor(double ratio, double drying)
{
  return 1 + (ratio - 1) * drying;
}

/// Both kinds of curve are piecewise smooth in one unknown, which is 0 in an empty cell.
struct Scanned
{
  ScanPoint value;
  ScanPoint slope;
};

/// A wetting curve by the share of its pores that is empty, which stays exact where the saturation is all
/// but 1.
class MainCurves
{
public:
  /// The curve covers this share of the true saturation.
  MainCurves(Retention wetting, double suction_ratio, double covered);

  /// Each value with its derivative.
  struct Point
  {
    double state, empty, pressure;
    double empty_slope, pressure_slope; ///< By the state.
  };
  Point at(double state) const
  {
    const std::size_t piece = piece_of(state, curve.states());
    return within(piece, state - curve.states()[piece]);
  }
  Point at_pressure(double pressure) const { return at(curve.state_at(pressure)); }
  /// The least state with this much empty.
  Point lacking(double empty) const
  {
    const std::size_t piece = empty > 0 ? negative_empties_.of(-empty) : first_full_;
    return within(piece, empty > 0 ? (empty + negative_empties_[piece]) * pieces_[piece].state_by_empty : 0);
  }

  /// The pressure with a potential, and its derivative by that.
  std::pair<double, double> pressure_with(double potential) const
  {
    const std::size_t piece = piece_of(potential, curve.potentials());
    const double slope = potential > 0 ? pieces_[piece].pressure_by_potential : 0;
    return {curve.pressures()[piece] + slope * (potential - curve.potentials()[piece]), slope};
  }
  /// The reverse.
  std::pair<double, double> potential_at(double pressure) const
  {
    if (pressure <= curve.initial_pressure())
      return {0, 0};
    const std::size_t piece = piece_of(pressure, curve.pressures());
    const double slope = pieces_[piece].potential_by_pressure;
    return {curve.potentials()[piece] + slope * (pressure - curve.pressures()[piece]), slope};
  }

  Retention curve;
  double ratio;
  double span;
  double zero_head_potential = 0;

private:
  /// The slopes from a knot on. These lookups are most of what hysteresis costs, so none divides.
  struct Piece
  {
    double empty_by_state = 0;
    double state_by_empty = 0;
    double pressure_by_state = 1;
    double pressure_by_potential = 1;
    double potential_by_pressure = 1;
  };

  /// The last goes on past saturation.
  static std::size_t piece_of(double value, const Intervals &knots)
  {
    return value >= knots.back() ? knots.size() - 1 : knots.of(value);
  }

  Point within(std::size_t piece, double past) const
  {
    const double empty_slope = pieces_[piece].empty_by_state;
    const double pressure_slope = past < 0 ? 0 : pieces_[piece].pressure_by_state;
    return {curve.states()[piece] + past, past * empty_slope - negative_empties_[piece],
            curve.pressures()[piece] + past * pressure_slope, empty_slope, pressure_slope};
  }

  std::vector<Piece> pieces_;

  Intervals negative_empties_; ///< So that they rise.
  std::size_t first_full_;
};

/// Scott's scanning curves: the main ones, scaled to pass through the start. Every point of one gives the
/// same curve again.
class ScanningCurve
{
public:
  ScanningCurve(const MainCurves &main, double saturation, double drying);

  Scanned at(double unknown) const;
  double unknown_of(const ScanPoint &guess) const;
  /// The curve has a kink at its start. An unknown that lies there goes to its drying side.
  double on_drying_side(double unknown) const
  {
    constexpr double width_of_kink = 1e-8;
    constexpr double just_below = 1 - 1e-14;
    return std::abs(unknown - turn_) < width_of_kink * turn_ ? std::min(unknown, just_below * turn_)
                                                             : unknown;
  }
  /// From this unknown on it is full.
  double full() const { return main_->curve.saturated_state() + (empty_ > 0 ? turn_ - wetting_state_ : 0); }
  double stopped(double unknown, double next) const { return stopped_at_kinks(unknown, next, full()); }

private:
  const MainCurves *main_;
  double ratio_;
  double empty_;
  double pressure_;
  bool is_on_wetting_curve_;
  /// The unknown at the start. Below it, it is the state of the main drying curve at the same pressure.
  double turn_;
  double wetting_state_;   ///< That of the main wetting curve at the start.
  double empty_in_drying_; ///< On those two.
  double empty_in_wetting_;
};

/// As the unknown rises, the cell refills at the drying pressure, and its pressure rises to the wetting one.
/// Then it fills, begins to conduct, and comes under pressure.
class SharpScanning
{
public:
  /// The band is the gap between the two pressures.
  SharpScanning(double band, double saturation, double mobility);

  Scanned at(double unknown) const;
  double unknown_of(const ScanPoint &guess) const;
  double full() const { return kinks_[3]; }
  double stopped(double unknown, double next) const;
  double first_mobility() const { return mobility_; }

private:
  double saturation_;
  double mobility_;
  std::array<double, 4> kinks_;
};
} // namespace imbibe
