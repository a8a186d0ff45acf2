#include <imbibe/fixed_grid/boundaries/boundaries.h>
#include <imbibe/fixed_grid/problem.h>

namespace imbibe
{
namespace
{
Shape shape_of(Shape shape, const Model &model)
{
  shape.depth = model.thickness;
  shape.interfaces = model.medium->interfaces();
  shape.wall_depth = model.insertion_depth;
  shape.down = model.gravity;
  shape.inlet_depth = model.source_depth;
  shape.aspect = shape.is_3d() ? std::sqrt(model.cross_anisotropy) : 1;

  return shape;
}
} // namespace

GridProblem::GridProblem(Model physics, const Shape &plan, bool is_moist)
    : model(std::move(physics)), domain(shape_of(plan, model)), materials(model, is_moist)
{
  const Bottom bottom = model.sample.bottom;
  if (model.evaporation && !domain.is_sheet())
    processes.push_back(evaporating_face(FaceName::top, *model.evaporation));
  if (model.sample.has_open_sides || (model.evaporation && domain.is_sheet()))
    processes.push_back(evaporating_face(FaceName::sides, *model.evaporation, model.stretch));
  if (bottom == Bottom::open)
    processes.push_back(evaporating_face(FaceName::bottom, *model.evaporation));
  if (bottom == Bottom::water_table)
    processes.push_back(water_table());
  if (bottom == Bottom::seepage)
    processes.push_back(seepage_face());
  if (bottom == Bottom::free_drainage || (is_moist && !std::isfinite(model.thickness)))
    processes.push_back(free_drainage(bottom != Bottom::free_drainage));
}

void GridProblem::refine_to(double refinement)
{
  controls = grid_controls(*this, refinement);
  domain.wall_width =
      domain.unit() * (domain.is_3d() ? std::exp2(-std::ceil(std::log2(controls.at_edge) - 1e-9)) : 0.5);
}

void GridProblem::add(std::shared_ptr<const Process> process)
{
  processes.push_back(std::move(process));
  refine_to(controls.refinement);
}

std::vector<GridPool> GridProblem::pools(const ReservoirState &start, double step, Outflow outflow) const
{
  std::vector<GridPool> giving;
  for (Pool &pool : model.reservoir->pools(start, step, outflow))
    if (GridPool means(std::move(pool), materials.fed(), domain.inlet, is_disc);
        means.flow_rate != 0. && means.rainfall != 0.)
      giving.push_back(std::move(means));
  return giving;
}
} // namespace imbibe
