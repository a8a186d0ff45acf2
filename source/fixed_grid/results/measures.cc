#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/measures.h>
#include <imbibe/fixed_grid/sheet/extents.h>

namespace imbibe
{
namespace
{
/// Less than this share of a plume's peak is no liquid to speak of.
constexpr double trace = 1e-6;

/// That of a sharp front which holds the same liquid along the surface.
double equivalent_radius(const Cells &cells, const std::vector<double> &saturations)
{
  const Domain &domain = cells.domain;
  double area = 0;
  for (const int i : cells.on(FaceName::top))
    area += saturations[i] * cells.held[i].plan_area();
  area = std::max(0., sum_over_ranks(area, cells.communicator()));
  return domain.geometry == Geometry::plane ? area / (4 * domain.outline.half(1)) : std::sqrt(area / pi);
}

/// The same along the axis. Above a sharp front's tip, what has drained counts too.
double equivalent_depth(const Cells &cells, const std::vector<double> &saturations, bool is_sharp)
{
  std::vector<std::array<double, 3>> axis; // z, height, saturation
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const Place &corner = cells.leaves[i].corner; corner[0] >= 0 &&
                                                      corner[0] <= cells.window->inner_radius() &&
                                                      corner[1] == 0 && cells.held[i].volume > 0)
      axis.push_back({cells.held[i].centre[2], cells.held[i].size[2], saturations[i]});
  axis = gathered(axis, cells.communicator());
  std::sort(axis.begin(), axis.end());

  double depth = 0;
  double wettest_below = 0;
  for (const auto &[z, height, saturation] : axis) {
    wettest_below = std::max(wettest_below, saturation);
    depth += height * (is_sharp ? wettest_below : saturation);
  }
  return depth;
}
/// Those of each cell's two sides across an axis. A sheet's outline may cut them quite unlike its volume.
std::vector<double> areas_across(const Cells &cells, int axis)
{
  std::vector<double> areas(cells.n_held());
  if (cells.domain.is_sheet())
    for (const Link &link : cells.links)
      for (const int i : {link.from, link.to})
        areas[i] += link.axis == axis ? link.area : 0;
  else
    for (int i = 0; i < cells.n_owned(); ++i)
      areas[i] = 2 * cells.held[i].volume / cells.domain.width_within(cells.held[i], axis);
  return areas;
}
} // namespace

void Extents::add(const GridCell &cell, int axis, double side, double distance)
{
  Place front = cell.centre;
  front[axis] += side * distance;
  if (axis == 2)
    return extend(down, -front[2]);
  if (cell.is_at_surface())
    extend((side > 0 ? plus_x : minus_x) + axis, side * front[axis]);
  if (side * front[axis] >= std::abs(front[1 - axis])) {
    extend(out, meridional(front).r);
    extend(out_at_surface, cell.is_at_surface() ? meridional(front).r : 0);
  }
}

void GridMeasures::take(const Extents &found, const Domain &domain)
{
  extents = found;
  const auto &furthest = found.furthest;
  depth = greatest_depth = furthest[Extents::down];
  if (domain.is_sheet()) {
    const double stretch = domain.sheet->axes.stretch;
    length = stretch * std::max(0., depth + (domain.has_fed_edge() ? 0 : furthest[Extents::minus_y]));
    width = std::max(0., furthest[Extents::plus_x] + furthest[Extents::minus_x]);
    radius = widest_radius = std::sqrt(std::max(0., area) * stretch / pi);
    return;
  }
  widest_radius = furthest[Extents::out];
  radius = furthest[Extents::out_at_surface];
  length = std::max(0., furthest[Extents::plus_x] +
                            furthest[domain.mirrored[0] ? Extents::plus_x : Extents::minus_x]);
  width = std::max(0., furthest[Extents::plus_y] +
                           furthest[domain.mirrored[1] ? Extents::plus_y : Extents::minus_y]);
  lattice_reach = furthest[Extents::on_lattice];

  // A cell that a side cuts reaches beyond it.
  const Outline &outline = domain.outline;
  const bool is_plane = domain.geometry == Geometry::plane;
  widest_radius = domain.is_column() ? domain.inlet->radius()
                                     : std::min(widest_radius, is_plane ? outline.half(0) : outline.radius());
  radius = domain.is_column() ? widest_radius : std::min(radius, widest_radius);
  length = std::min(length, 2 * outline.half(0));
  width = is_plane ? 2 * outline.half(1) : std::min(width, 2 * outline.half(1));
}

double front_past_centre(const GridCell &behind, const GridCell &ahead, int axis, double wet, double dry,
                         bool is_sharp)
{
  return is_sharp ? (wet - 0.5) * behind.size[axis] + dry * ahead.size[axis]
                  : (wet - 0.5) / (wet - dry) * (behind.size[axis] + ahead.size[axis]) / 2;
}

std::vector<Extents> extents_of(const Plumes &plumes, const std::vector<int> &parts, std::size_t n_parts,
                                double level)
{
  const Cells &cells = plumes.cells();
  std::vector<Extents> all(n_parts + 1); // The first is that of no part.
  const auto extents_at = [&](int i) -> Extents & { return all[parts.empty() ? 1 : parts[i] + 1]; };
  std::vector<double> shares(cells.n_held());
  for (int i = 0; i < cells.n_held(); ++i)
    shares[i] = plumes.wetting(i) + (0.5 - level);

  // A sharp front that has not filled the top cells is a film within them.
  const bool is_sharp = plumes.substrate->materials.is_sharp();
  const auto filled_share = [&](int i, int axis) {
    return is_sharp && axis == 2 && cells.held[i].is_at_surface() ? plumes.saturations[i] : shares[i];
  };
  for (int i = 0; i < cells.n_owned(); ++i)
    if (std::abs(plumes.saturations[i]) > trace * plumes.fullest[i])
      extents_at(i).extend(Extents::on_lattice, cells.domain.reach_of(cells.leaves[i]));

  // No link crosses the front at a sheet's bottom, or at a ring's wall.
  std::vector<std::array<std::array<bool, 2>, 3>> is_open(cells.n_held()); // on its lower and upper sides
  for (const Link &link : cells.links) {
    const bool rises = !cells.runs_down(link.axis);
    is_open[link.from][link.axis][rises ? 1 : 0] = is_open[link.to][link.axis][rises ? 0 : 1] = true;
  }
  const auto outwards = [&](int i, int axis) { return cells.leaves[i].corner[axis] < 0 ? -1 : 1; };
  for (int i = 0; i < cells.n_owned(); ++i)
    for (int axis = 0; axis < 3 && shares[i] >= 0.5; ++axis)
      if (!is_open[i][axis][outwards(i, axis) > 0 ? 1 : 0])
        extents_at(i).add(cells.held[i], axis, outwards(i, axis),
                          (is_sharp ? filled_share(i, axis) - 0.5 : 0.5) * cells.held[i].size[axis]);
  for (const Link &link : cells.links)
    if ((shares[link.from] >= 0.5) != (shares[link.to] >= 0.5)) {
      const auto [dry, wet] =
          std::minmax(link.from, link.to, [&](int a, int b) { return shares[a] < shares[b]; });
      const int axis = link.axis;
      const GridCell &behind = cells.held[wet];
      const GridCell &ahead = cells.held[dry];

      extents_at(wet).add(
          behind, axis, ahead.centre[axis] > behind.centre[axis] ? 1 : -1,
          front_past_centre(behind, ahead, axis, filled_share(wet, axis), shares[dry], is_sharp));
    }
  all.erase(all.begin());
  MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(n_parts) * Extents::n_directions, MPI_DOUBLE,
                MPI_MAX, cells.communicator());
  return all;
}

GridMeasures measure_at(const Plumes &plumes, double level)
{
  const Domain &domain = plumes.cells().domain;
  GridMeasures found;
  found.area = domain.is_sheet() ? wet_area(plumes, level) : 0;
  found.take(domain.is_sheet() ? extents_in_sheet(plumes, level) : extents_of(plumes, {}, 1, level).front(),
             domain);
  return found;
}

GridMeasures measure(const Plumes &plumes, bool is_disc)
{
  const Cells &cells = plumes.cells();
  std::vector<double> saturations = plumes.saturations;
  GridMeasures found = measure_at(plumes, 0.5);
  for (int i = 0; i < cells.n_owned(); ++i) {
    found.liquid += saturations[i] * plumes.substrate->held[i].pores;
    saturations[i] = cells.domain.is_covered ? std::max(0., saturations[i]) : saturations[i];
    found.wetted_volume += saturations[i] * cells.held[i].volume;
  }
  found.liquid = sum_over_ranks(found.liquid, cells.communicator());
  found.wetted_volume = sum_over_ranks(found.wetted_volume, cells.communicator());
  if (cells.domain.is_sheet())
    return found;
  if (const bool is_sharp = plumes.substrate->materials.is_sharp();
      !cells.domain.is_3d() || (is_disc && !is_sharp)) {
    found.radius = cells.domain.is_column() ? found.radius : equivalent_radius(cells, saturations);
    found.depth = equivalent_depth(cells, saturations, is_sharp);
    if (is_sharp) { // These two also count the faint halo that runs ahead of it under gravity.
      found.widest_radius = std::max(found.widest_radius, found.radius);
      found.greatest_depth = std::max(found.greatest_depth, found.depth);
    }
  }
  return found;
}

std::array<std::vector<double>, 3> cell_fluxes(const Cells &cells, const std::vector<double> &link_flows,
                                               const std::vector<Inlet> &inlets,
                                               const std::vector<double> &inflows)
{
  std::array<std::vector<double>, 3> fluxes;
  fluxes.fill(std::vector<double>(cells.n_held()));
  for (std::size_t index = 0; index < cells.links.size(); ++index) {
    const Link &link = cells.links[index];
    for (const int i : {link.from, link.to})
      fluxes[link.axis][i] += cells.runs_down(link.axis) ? -link_flows[index] : link_flows[index];
  }
  for (std::size_t index = 0; index < inlets.size() && !cells.domain.is_sheet(); ++index)
    if (const int i = inlets[index].cell; - cells.held[i].centre[2] > cells.domain.inlet_depth)
      fluxes[2][i] -= inflows[index];
    else
      fluxes[2][i] += inflows[index];
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> areas = areas_across(cells, axis);
    fluxes[axis].resize(cells.n_owned());
    for (int i = 0; i < cells.n_owned(); ++i)
      if (fluxes[axis][i] != 0)
        fluxes[axis][i] /= areas[i];
  }
  return fluxes;
}

double largest_contrast(const Cells &cells, const std::vector<double> &saturations, const Medium &medium)
{
  constexpr double wet = 0.01;
  double contrast = 1;
  together_or_fail(cells.communicator(), [&] {
    for (int i = 0; i < cells.n_owned() && medium.is_graded(); ++i)
      if (const GridCell &cell = cells.held[i]; saturations[i] > wet) {
        const Point centre = meridional(cell.centre);
        const Point half{std::min(centre.r, cell.size[0] / 2), cell.size[2] / 2};
        contrast = std::max(contrast, medium.contrast({centre, centre + half, centre - half}));
      }
  });
  return max_over_ranks(contrast, cells.communicator());
}
} // namespace imbibe
