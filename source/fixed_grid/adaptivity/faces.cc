#include <imbibe/fixed_grid/adaptivity/faces.h>

namespace imbibe
{
namespace
{
/// The cells at a column's top are those for a front at this share of the first length scale.
constexpr double share_at_top = 0.5;
/// At an interface or a bottom the flow adjusts within the capillary length. The cells there are those for
/// this share of it,
constexpr double share_at_plane = 0.25;
/// and grow this many times faster than those below the top.
constexpr double growth_from_plane = 2;

/// Of the cell's own, plus the distance that the plane's cells are sized for.
double distance_to_planes(const GridCell &cell, const GridProblem &problem)
{
  double least = Range::unbounded;
  double above = 0;
  const auto add = [&](double depth) {
    const double length = std::min(depth - std::exchange(above, depth), 1 / std::abs(problem.model.gravity));
    least = std::min(least, cell.gap_to(depth) + share_at_plane * length);
  };
  for (const double interface : problem.domain.interfaces)
    add(interface);
  if (std::isfinite(problem.domain.depth))
    add(problem.domain.depth);
  return least;
}

/// Cells are split until the initial profile changes little across them.
bool blurs_profile(const GridCell &cell, const GridProblem &problem)
{
  const DepthProfile &profile = problem.materials.initial_profile();
  return !profile.empty() &&
         std::abs(profile.at(std::max(0., cell.top() - cell.size[2])) -
                  profile.at(cell.bottom() + cell.size[2])) > 3 * problem.controls.largest_jump;
}
} // namespace

double distance_to_weather(const GridCell &cell, const GridProblem &problem)
{
  const Model &model = problem.model;
  if (problem.domain.is_sheet())
    return 0;
  double distance = model.sample.is_covered || model.can_dry() ? cell.top() : Range::unbounded;
  if (model.sample.bottom == Bottom::open)
    distance = std::min(distance, cell.gap_to(model.thickness));
  if (model.sample.has_open_sides)
    distance =
        std::min(distance, model.sample.outline.clearance(cell.centre[0], cell.centre[1]) - cell.size[0] / 2);
  return std::max(0., distance);
}

double size_near_faces(const GridCell &cell, const GridProblem &problem)
{
  const GridControls &controls = problem.controls;
  const double skin = problem.first.skin / controls.in_bulk;
  const double by_weather = std::max(skin, distance_to_weather(cell, problem) / controls.around_edge);
  if (!problem.materials.is_moist() && !problem.model.sample.drains())
    return by_weather;
  return std::min(
      {by_weather,
       problem.model.gravity != 0
           ? distance_to_planes(cell, problem) * growth_from_plane / controls.around_edge
           : Range::unbounded,
       blurs_profile(cell, problem) ? problem.first.length_scale / controls.around_edge : Range::unbounded,
       2 * std::min(problem.domain.depth, problem.domain.outline.radius()) / controls.in_bulk});
}

double size_in_column(const Leaf &leaf, const GridProblem &problem)
{
  const Domain &domain = problem.domain;
  const GridCell cell = domain.cell_of(leaf);
  if (cell.volume == 0)
    return Range::unbounded;
  const double distance =
      std::min({distance_to_weather(cell, problem) + share_at_top * problem.first.skin,
                growth_from_plane * distance_to_planes(cell, problem),
                blurs_profile(cell, problem) ? problem.first.length_scale : Range::unbounded});
  // A sharp front that remembers its way is of first order only.
  constexpr double finer_with_history = 2;
  const double across =
      problem.controls.across_plume * (problem.materials.holds_sharply() ? finer_with_history : 1);
  return std::min(distance / across / domain.unit(), domain.size_between_planes(leaf));
}
} // namespace imbibe
