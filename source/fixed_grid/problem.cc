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
  return shape;
}
} // namespace

GridProblem::GridProblem(Model physics, const Shape &plan, bool is_moist)
    : model(std::move(physics)), domain(shape_of(plan, model)), materials(model, is_moist)
{
  if (model.evaporation > 0)
    processes.push_back(evaporation(model.evaporation));
  if (model.ends_at_water_table)
    processes.push_back(water_table());
  else if (is_moist && !model.is_sheet())
    processes.push_back(deep_drainage());
}

void GridProblem::refine_to(double refinement)
{
  controls = grid_controls(*this, refinement);
  domain.wall_width =
      domain.unit() * (domain.is_3d ? std::exp2(-std::ceil(std::log2(controls.at_edge) - 1e-9)) : 0.5);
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
    if (GridPool means(std::move(pool), materials.top(), domain.inlet, is_disc); means.flow_rate != 0.)
      giving.push_back(std::move(means));
  return giving;
}
} // namespace imbibe
