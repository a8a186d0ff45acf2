#include <imbibe/fixed_grid/hysteresis/scanning.h>
#include <imbibe/numerics.h>

namespace imbibe
{
namespace
{
/// Less than this is lost in the rounding of a cell's liquid.
constexpr double least_empty = 1e-13;
/// A cell that holds less has nothing to keep.
constexpr double least_held = 1e-6;
/// At a lesser suction the two curves are one.
constexpr double least_suction = 1e-12;
} // namespace

MainCurves::MainCurves(Retention wetting, double suction_ratio, double covered)
    : curve(std::move(wetting)), ratio(suction_ratio), span(covered)
{
  std::vector<double> empties;
  for (const Wetness &wetness : curve.wetnesses())
    empties.push_back(wetness.saturation < 1 - least_empty ? wetness.saturation - 1 : 0);
  first_full_ = std::find(empties.begin(), empties.end(), 0.) - empties.begin();
  negative_empties_ = Intervals(empties);

  pieces_.resize(empties.size());
  for (std::size_t i = 0; i + 1 < empties.size(); ++i) {
    Piece &piece = pieces_[i];
    const auto rise = [i](const Intervals &values) { return values[i + 1] - values[i]; };
    piece.empty_by_state = -rise(negative_empties_) / rise(curve.states());
    piece.pressure_by_state = rise(curve.pressures()) / rise(curve.states());
    piece.state_by_empty = 1 / piece.empty_by_state;
    piece.pressure_by_potential = rise(curve.pressures()) / rise(curve.potentials());
    piece.potential_by_pressure = 1 / piece.pressure_by_potential;
  }
  zero_head_potential = potential_at(0).first;
}

ScanningCurve::ScanningCurve(const MainCurves &main, double saturation, double drying)
    : main_(&main), ratio_(saturation > least_held ? main.ratio : 1),
      empty_(saturation < 1 - least_empty ? 1 - saturation : 0)
{
  const MainCurves::Point start = main.lacking(empty_);
  const double factor = suction_factor(ratio_, std::clamp(drying, 0., 1.));
  pressure_ = factor * start.pressure;
  const MainCurves::Point wetting = factor == 1 ? start : main.at_pressure(pressure_);
  const MainCurves::Point in_drying = factor == ratio_ ? start : main.at_pressure(pressure_ / ratio_);
  is_on_wetting_curve_ = factor == 1;
  turn_ = in_drying.state;
  wetting_state_ = wetting.state;
  empty_in_drying_ = in_drying.empty;
  empty_in_wetting_ = wetting.empty;
}

Scanned ScanningCurve::at(double unknown) const
{
  const bool is_wetting = unknown >= turn_;
  const MainCurves::Point main = main_->at(is_wetting ? wetting_state_ + (unknown - turn_) : unknown);
  if (ratio_ == 1 || (is_wetting && is_on_wetting_curve_))
    return {{main.state, 0}, {1, 0}};

  const double factor = is_wetting || main.pressure > 0 ? 1 : ratio_;
  const double scale = is_wetting ? (empty_ > 0 ? empty_ / empty_in_wetting_ : 0)
                                  : (1 - main_->span * empty_) / (1 - main_->span * empty_in_drying_);
  const double empty = is_wetting ? scale * main.empty : empty_ + scale * (main.empty - empty_in_drying_);
  const MainCurves::Point own = main_->lacking(empty);
  const double pressure = factor * main.pressure;
  if (empty <= 0 && pressure >= own.pressure) // It is full even on the wetting curve.
    return is_wetting
               ? Scanned{{main.state, 0}, {1, 0}}
               : Scanned{{main_->curve.state_at(pressure), 0},
                         {factor * main.pressure_slope / main_->at_pressure(pressure).pressure_slope, 0}};

  const double slope = empty > 0 ? scale * main.empty_slope / own.empty_slope : 0;
  if (own.pressure > -least_suction)
    return {{own.state, 0}, {slope, 0}};
  const double per_band = 1 / (own.pressure * (ratio_ - 1));
  return {{own.state, (pressure - own.pressure) * per_band},
          {slope,
           (factor * main.pressure_slope - pressure / own.pressure * own.pressure_slope * slope) * per_band}};
}

double ScanningCurve::unknown_of(const ScanPoint &guess) const
{
  const double own = main_->at(guess.state).pressure;
  const double pressure = own < 0 ? own * suction_factor(ratio_, guess.drying) : own;
  if (ratio_ == 1 || (guess.drying == 0 && guess.state >= wetting_state_))
    return turn_ + (guess.state - wetting_state_);
  return pressure >= pressure_ ? turn_ + (main_->curve.state_at(pressure) - wetting_state_)
                               : main_->curve.state_at(pressure / ratio_);
}
} // namespace imbibe
