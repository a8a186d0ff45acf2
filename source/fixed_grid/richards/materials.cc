#include <imbibe/errors.h>
#include <imbibe/fixed_grid/richards/materials.h>

namespace imbibe
{
Materials::Materials(const Model &model, bool is_moist)
    : gravity(model.gravity), medium_(model.medium), is_moist_(is_moist),
      curves_(is_moist ? model.soil.whole_curves() : model.soil.curves)
{
  if (!model.soil.has_curves())
    for (const double suction : model.medium->layer_suctions())
      curves_.push_back(Retention::sharp(suction));
  if (is_moist) {
    surface_pressure_ = -model.soil.initial_head / model.soil.capillary_length;
    head_gradient_ = std::isfinite(model.soil.water_table) ? gravity : 0;
  }
  for (const Retention &curve : curves_)
    capacities_.push_back(is_moist ? 1 / (1 - curve.at(curve.state_at(surface_pressure_)).value.saturation)
                                   : 1);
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
  if (!is_moist_)
    return material;

  // With the true mean, the parts of a cell hold just what it does.
  const Retention &own = curves_[material.layer];
  const double top = initial_pressure(cell.top());
  const double bottom = initial_pressure(cell.bottom());
  const double mean = top < bottom ? own.mean_saturation(top, bottom) : 1;
  material.initial_state = mean < 1 - 1e-12 ? own.state_holding(mean) : own.state_at((top + bottom) / 2);
  material.initial = own.at(material.initial_state).value;
  return material;
}
} // namespace imbibe
