#pragma once

#include <imbibe/fixed_grid/hysteresis/scanning.h>
#include <imbibe/fixed_grid/mesh/domain.h>
#include <imbibe/model/model.h>

namespace imbibe
{
/// What a cell is made of, and what it holds at time 0.
struct CellMaterial
{
  double pores = 0;   ///< The volume that a saturation of 1 stands for in the results; see doc/soils.md.
  double storage = 0; ///< The same for the layer's curve, which in a moist soil begins far drier.
  double permeability = 1;
  int layer = 0;
  double initial_state = 0;
  Wetness initial = {};
  double full = 0; ///< All the liquid in it when it is full, and at time 0.
  double initial_liquid = 0;
};

/// The medium, with a retention curve for each layer.
class Materials
{
public:
  /// Unless the soil is moist, its curves begin at the initial state, and the water in it stays put.
  Materials(const Model &model, bool is_moist);

  CellMaterial of(const GridCell &cell) const;

  const Retention &curve(int layer) const { return curves_[layer]; }
  /// That of the layer that the reservoir feeds.
  const Retention &fed() const { return curves_[fed_layer_]; }
  bool is_fed(int layer) const { return static_cast<std::size_t>(layer) == fed_layer_; }
  /// The same, from the initial state on.
  const Retention &fed_from_start() const { return moist_fed_ ? *moist_fed_ : fed(); }
  bool has_hysteresis() const { return !main_curves_.empty(); }
  const MainCurves &main_curves(int layer) const { return main_curves_[layer]; }
  std::size_t n_layers() const { return curves_.size(); }

  /// A layer's storage over its pores.
  double capacity(int layer) const { return capacities_[layer]; }
  /// All its liquid over its pores, at a saturation of its curve.
  double content(int layer, double saturation) const
  {
    return 1 / empty_shares_[layer] - (1 - saturation) * capacities_[layer];
  }

  bool is_sharp() const { return fed().is_sharp(); }
  /// Whether the pores of a sharp front stay full under a suction, a pool's among them.
  bool holds_sharply() const { return has_hysteresis() && is_sharp(); }
  bool is_moist() const { return is_moist_; }

  /// Whether what it would hold without the reservoir is solved too. Where the supply is the same all over
  /// the top, the liquid counts from time 0 instead.
  bool has_undisturbed() const { return is_moist_ && !is_covered_; }
  bool is_hydrostatic() const { return head_gradient_ != 0; }

  /// At time 0.
  double initial_state(double depth) const;
  double initial_pressure(double depth) const;
  const DepthProfile &initial_profile() const { return profile_; }

  double gravity;
  bool can_dry; ///< At a face, in a thin skin.

private:
  double initial_state_in(const GridCell &cell, int layer) const;
  double pressure_at_rest(double depth) const { return surface_pressure_ + head_gradient_ * depth; }
  double saturation_of_curve(int layer, double of_law) const { return 1 - (1 - of_law) / spans_[layer]; }

  std::shared_ptr<const Medium> medium_;
  bool is_moist_;
  bool is_covered_;
  std::size_t fed_layer_;
  DepthProfile profile_;
  std::vector<double> spans_; ///< The share of the law's saturation that each curve covers.
  std::vector<Retention> curves_;
  std::optional<Retention> moist_fed_;
  std::vector<MainCurves> main_curves_;
  std::vector<double> capacities_;
  std::vector<double> empty_shares_;
  double surface_pressure_ = 0;
  double head_gradient_ = 0;
};
} // namespace imbibe
