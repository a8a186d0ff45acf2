#include <imbibe/fixed_grid/shortcuts/windows.h>

#include <utility>

namespace imbibe
{
namespace
{
/// What the drawing area's edge does to a film dies away within a few of its depths. The rim is so many
/// length scales wide at a step's start, and must be one less at its end. It widens with the refinement, so
/// that the error estimate sees what it costs.
double length_scales_in_rim(const GridControls &controls)
{
  return std::max(3., 4 + controls.refinement);
}

/// A sealed or a slow layer lets the edge act from afar, unless the reservoir holds the pressure above
/// it.
bool is_flat_within(double length_scale, const GridProblem &problem)
{
  const Reservoir &reservoir = *problem.model.reservoir;
  return problem.takes(Shortcut::rim_alone) &&
         (2 * length_scale < problem.top_thickness() ||
          (problem.materials.n_layers() == 1 && reservoir.is_unbroken() &&
           reservoir.course != Course::by_formula));
}

double inner_radius_for(double length_scale, double length_scales, const GridProblem &problem)
{
  // It must be a side of large cells too.
  const double least = length_scales * length_scale / problem.domain.unit();
  const double grain = std::exp2(std::floor(std::log2(least)) - 2);
  const double width = grain * std::ceil(least / grain);
  return width < 1 && width > 0 && is_flat_within(length_scale, problem) ? 1 - width : 0;
}
} // namespace

std::shared_ptr<const Window> Rim::about(double length_scale, const GridProblem &problem)
{
  const double inner = inner_radius_for(length_scale, length_scales_in_rim(problem.controls), problem);
  return inner > 0 ? std::make_shared<Rim>(inner) : std::make_shared<Window>();
}

/// The innermost cells hold what all within them does.
std::optional<WindowMove> Rim::widened(const Plumes &plumes, const Fields &fields, Interval step,
                                       bool is_after_solve, const GridProblem &problem)
{
  const Cells &cells = plumes.cells();
  const double inner = cells.window->inner_radius();
  double length_scale = plumes.largest_length_scale();
  for (const auto &process : problem.processes)
    length_scale = std::max(length_scale, process->spread_by(step.end));
  if (inner == 0 ||
      inner_radius_for(length_scale, length_scales_in_rim(problem.controls) - (is_after_solve ? 1 : 0),
                       problem) >= inner)
    return std::nullopt;
  Blocks blocks;
  for (int i = 0; i < cells.n_owned(); ++i)
    if (cells.held[i].volume > 0 && cells.leaves[i].corner[0] <= inner &&
        std::any_of(fields.values.begin(), fields.values.end(),
                    [&](const auto &field) { return field[i] != 0; })) {
      Box &box = blocks.add(cells, fields, i).box;
      box.high[0] = std::exchange(box.low[0], 0);
    }
  return WindowMove{about(length_scale, problem), std::move(blocks)};
}
} // namespace imbibe
