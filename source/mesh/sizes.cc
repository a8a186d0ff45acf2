#include <imbibe/errors.h>
#include <imbibe/mesh/sizes.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// Grading stops this far above the size at the edge, and block refinement does the rest.
constexpr double block_refinement_ratio = 4;

/// The flow down a long column is uniform, so a few cells across it suffice. Its ends are graded anyway.
double coarsening_in_column(const Front &front)
{
  constexpr double slenderness = 2.5; // from which on it is a column
  return std::clamp(front.depth() / (slenderness * front.widest_radius()), 1., 3.);
}
} // namespace

MeshControls refined(MeshControls controls, double levels)
{
  const double factor = std::exp2(-levels);
  controls.largest_size *= factor;
  controls.contact_line_size *= std::pow(factor, 1.5);
  controls.edge_size *= factor * factor;
  controls.growth = std::min(std::pow(controls.growth, factor), 2.); // beyond that the front's spline rings
  controls.largest_ratio = std::max(controls.largest_ratio, controls.growth);
  controls.spine_slenderness /= factor;
  controls.front_turn *= factor;
  controls.edge_grading *= factor;
  return controls;
}

double corner_scale(const Front &front, double drawing_radius, const MeshControls &controls)
{
  if (front.radius() <= drawing_radius)
    throw StageFailure(edge_is_met);
  const double scale = std::min(front.depth(), front.radius() - drawing_radius);
  return controls.interfaces.empty() ? scale : std::min(scale, controls.interfaces.front());
}

double estimated_unknowns(const Front &front, double drawing_radius, const MeshControls &controls)
{
  const MarkerSpacing spacing = marker_spacing(front, drawing_radius, controls);
  const double corner = corner_scale(front, drawing_radius, controls);
  const double bulk = 1.5 * front.widest_radius() * front.depth() / square(spacing.largest);
  const double along_front = front.length() / spacing.largest + pi / controls.front_turn;
  const double at_contact_line =
      pi / 2 * std::log(1 + spacing.slope * corner / spacing.smallest) / square(spacing.slope);
  const double at_edge = pi *
                         std::log(1 + controls.edge_grading / controls.edge_size / block_refinement_ratio) /
                         square(controls.edge_grading);
  constexpr double unknowns_per_block = 12;
  return unknowns_per_block * (bulk + along_front + at_contact_line + at_edge);
}

MarkerSpacing marker_spacing(const Front &front, double drawing_radius, const MeshControls &controls)
{
  const double largest = controls.largest_size * front.widest_radius();
  const double smallest = controls.contact_line_size * corner_scale(front, drawing_radius, controls);
  const double floor = controls.contact_line_floor;
  const double at_contact_line = std::max(floor, std::min(smallest, largest));
  const double at_kink = 0.7 * controls.front_turn * corner_scale(front, drawing_radius, controls);
  // A falling column's tip no longer heals itself, so it needs finer markers to keep its shape.
  const double coarsening = coarsening_in_column(front);
  const double at_tip = largest / std::min(square(coarsening), 2.);
  const double in_column = at_tip * (1 - 1 / coarsening) / 2;
  return {at_contact_line,
          std::max(floor, largest * coarsening),
          std::log(controls.growth),
          controls.front_turn,
          std::max({at_contact_line, in_column, controls.has_kinks ? at_kink : 0}),
          {drawing_radius, 0},
          std::max(floor, at_tip)};
}

CellSizes::CellSizes(const Front &front, double drawing_radius, const MeshControls &controls)
    : spacing_(marker_spacing(front, drawing_radius, controls)), contact_line_(front.markers().front()),
      edge_size_(controls.edge_size *
                 std::min(drawing_radius, corner_scale(front, drawing_radius, controls))),
      sources_{{{drawing_radius, 0}, block_refinement_ratio * edge_size_, controls.edge_grading}}
{
  for (std::size_t i = 1; i < front.markers().size(); ++i)
    if (front.spacing(i) < 0.7 * at(front.markers()[i]))
      sources_.push_back({front.markers()[i], front.spacing(i), 2 * spacing_.slope});
}

double CellSizes::for_spines(Point point) const
{
  return std::min(spacing_.largest, spacing_.smallest + spacing_.slope * distance(point, contact_line_));
}

double CellSizes::at(Point point) const
{
  double size = for_spines(point);
  for (const Source &source : sources_)
    size = std::min(size, source.size + source.slope * distance(point, source.position));
  return size;
}
} // namespace imbibe
