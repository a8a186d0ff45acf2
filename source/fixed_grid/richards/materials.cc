#include <imbibe/errors.h>
#include <imbibe/fixed_grid/richards/materials.h>

namespace imbibe
{
Materials::Materials(const Model &model, bool is_moist)
    : gravity(model.gravity), can_dry(model.can_dry()), medium_(model.medium), is_moist_(is_moist),
      is_covered_(model.sample.is_covered), fed_layer_(model.medium->layer_at(model.source())),
      profile_(model.soil.profile), empty_shares_(model.soil.empty_shares)
{
  const Soil &soil = model.soil;
  const std::vector<double> suctions = model.medium->layer_suctions();
  for (std::size_t layer = 0; layer < suctions.size(); ++layer)
    curves_.push_back(!soil.has_curves() ? Retention::sharp(suctions[layer])
                      : is_moist         ? soil.whole_curve(layer)
                                         : soil.curve(layer));
  if (is_moist) {
    moist_fed_ = soil.curve(fed_layer_);
    surface_pressure_ = -soil.initial_head / soil.capillary_length;
    head_gradient_ = std::isfinite(soil.water_table) ? gravity : 0;
  }
  for (const Retention &curve : curves_)
    capacities_.push_back(is_moist ? 1 / (1 - curve.at(curve.state_at(surface_pressure_)).value.saturation)
                                   : 1);
  for (std::size_t layer = 0; layer < curves_.size() && is_moist; ++layer)
    spans_.push_back((1 - soil.law->saturation(layer, soil.initial_head)) * capacities_[layer]);
  for (std::size_t layer = 0; layer < curves_.size() && soil.hysteresis.exists(); ++layer)
    main_curves_.emplace_back(curves_[layer], soil.hysteresis.ratios[layer], is_moist ? spans_[layer] : 1);
}

double Materials::initial_state(double depth) const
{
  const auto layer = static_cast<int>(medium_->layer_at({0, -depth}));
  return !is_moist_         ? 0
         : profile_.empty() ? curves_[layer].state_at(pressure_at_rest(depth))
                            : curves_[layer].state_holding(saturation_of_curve(layer, profile_.at(depth)));
}

double Materials::initial_pressure(double depth) const
{
  return is_moist_ && profile_.empty()
             ? pressure_at_rest(depth)
             : curves_[medium_->layer_at({0, -depth})].pressure(initial_state(depth));
}

/// With the true mean, the parts of a cell hold just what it does.
double Materials::initial_state_in(const GridCell &cell, int layer) const
{
  const Retention &own = curves_[layer];
  const double top = pressure_at_rest(cell.top());
  const double bottom = pressure_at_rest(cell.bottom());
  const double mean = !profile_.empty() ? saturation_of_curve(layer, profile_.mean(cell.top(), cell.bottom()))
                      : top < bottom    ? own.mean_saturation(top, bottom)
                                        : 1;
  return mean < 1 - 1e-12    ? own.state_holding(mean)
         : !profile_.empty() ? own.saturated_state()
                             : own.state_at((top + bottom) / 2);
}

CellMaterial Materials::of(const GridCell &cell) const
{
  CellMaterial material;
  if (cell.volume == 0)
    return material;
  const Point at = meridional(cell.centre);
  material.layer = static_cast<int>(medium_->layer_at(at));
  try {
    material.pores = cell.volume * medium_->porosity(at);
    material.permeability = medium_->permeability(at);
  } catch (const StageFailure &) { // That matters only once the cell is wet; see largest_contrast().
    material.pores = cell.volume;
  }
  material.storage = material.pores * capacities_[material.layer];
  if (is_moist_) {
    material.initial_state = initial_state_in(cell, material.layer);
    material.initial = curves_[material.layer].at(material.initial_state).value;
  }
  material.full = material.pores * content(material.layer, 1);
  material.initial_liquid = material.pores * content(material.layer, material.initial.saturation);
  return material;
}
} // namespace imbibe
