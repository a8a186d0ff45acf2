#pragma once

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
};

/// The medium, with a retention curve for each layer.
class Materials
{
public:
  /// Unless the soil is moist, its curves begin at the initial state, and the water in it stays put.
  Materials(const Model &model, bool is_moist);

  CellMaterial of(const GridCell &cell) const;

  const Retention &curve(int layer) const { return curves_[layer]; }
  const Retention &top() const { return curves_.front(); }
  std::size_t n_layers() const { return curves_.size(); }

  /// A layer's storage over its pores.
  double capacity(int layer) const { return capacities_[layer]; }

  bool is_sharp() const { return top().is_sharp(); }
  bool is_moist() const { return is_moist_; }

  bool is_hydrostatic() const { return head_gradient_ != 0; }

  /// Of a moist soil.
  double initial_pressure(double depth) const { return surface_pressure_ + head_gradient_ * depth; }

  double gravity;

private:
  std::shared_ptr<const Medium> medium_;
  bool is_moist_;
  std::vector<Retention> curves_;
  std::vector<double> capacities_;
  double surface_pressure_ = 0;
  double head_gradient_ = 0;
};
} // namespace imbibe
