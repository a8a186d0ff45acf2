#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/measures.h>

namespace imbibe
{
namespace
{
/// Less than this share of the largest saturation is no liquid to speak of.
constexpr double trace = 1e-6;

/// That of a sharp front which holds the same liquid along the surface.
double equivalent_radius(const Cells &cells, const std::vector<double> &saturations)
{
  double area = 0;
  for (const int i : cells.surface)
    area += saturations[i] * cells.held[i].volume / cells.held[i].size[2];
  return std::sqrt(std::max(0., sum_over_ranks(area, cells.communicator())) / pi);
}

/// The same along the axis. Above a sharp front's tip, what has drained counts too.
double equivalent_depth(const Cells &cells, const std::vector<double> &saturations, bool is_sharp)
{
  std::vector<std::array<double, 3>> axis; // z, height, saturation
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const Place &corner = cells.leaves[i].corner; corner[0] >= 0 &&
                                                      corner[0] <= cells.lattice.window.core() &&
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

void GridMeasures::take(const Extents &found, const GridProblem &problem)
{
  extents = found;
  const auto &furthest = found.furthest;
  depth = greatest_depth = furthest[Extents::down];
  widest_radius = furthest[Extents::out];
  radius = furthest[Extents::out_at_surface];
  length = std::max(0., furthest[Extents::plus_x] +
                            furthest[problem.mirrored[0] ? Extents::plus_x : Extents::minus_x]);
  width = std::max(0., furthest[Extents::plus_y] +
                           furthest[problem.mirrored[1] ? Extents::plus_y : Extents::minus_y]);
  lattice_reach = furthest[Extents::on_lattice];
}

std::vector<Extents> extents_of(const Cells &cells, const std::vector<double> &saturations, double wettest,
                                const GridProblem &problem, const std::vector<int> &parts,
                                std::size_t n_parts)
{
  std::vector<Extents> all(n_parts + 1); // The first is that of no part.
  const auto extents_at = [&](int i) -> Extents & { return all[parts.empty() ? 1 : parts[i] + 1]; };
  const bool is_sharp = problem.is_sharp();
  std::vector<double> shares(saturations.size());
  for (std::size_t i = 0; i < shares.size(); ++i)
    shares[i] = share_behind_front(std::abs(saturations[i]), wettest, is_sharp);

  for (int i = 0; i < cells.n_owned(); ++i) {
    const auto &[corner, size] = cells.leaves[i];
    for (int axis = 0; axis < 3 && std::abs(saturations[i]) > trace * wettest; ++axis)
      extents_at(i).extend(Extents::on_lattice, std::max(-corner[axis], corner[axis] + size) -
                                                    (axis < 2 ? cells.lattice.overhang(axis) : 0));
    // No link crosses the front at a sheet's bottom, or at a ring's wall.
    for (int axis = 0; axis < 3 && shares[i] >= 0.5; ++axis)
      extents_at(i).add(cells.held[i], axis, cells.held[i].centre[axis] < 0 ? -1 : 1,
                        (shares[i] - 0.5) * cells.held[i].size[axis]);
  }
  for (const Link &link : cells.links)
    if ((shares[link.from] >= 0.5) != (shares[link.to] >= 0.5)) {
      const auto [dry, wet] =
          std::minmax(link.from, link.to, [&](int a, int b) { return shares[a] < shares[b]; });
      const int axis = link.axis;
      const GridCell &behind = cells.held[wet];
      const GridCell &ahead = cells.held[dry];
      extents_at(wet).add(behind, axis, ahead.centre[axis] > behind.centre[axis] ? 1 : -1,
                          (shares[wet] - 0.5) * behind.size[axis] + shares[dry] * ahead.size[axis]);
    }
  all.erase(all.begin());
  MPI_Allreduce(MPI_IN_PLACE, all.data(), static_cast<int>(n_parts) * Extents::n_directions, MPI_DOUBLE,
                MPI_MAX, cells.communicator());
  return all;
}

GridMeasures measure(const Cells &cells, const std::vector<double> &saturations, const GridProblem &problem)
{
  GridMeasures found;
  for (int i = 0; i < cells.n_owned(); ++i) {
    found.liquid += saturations[i] * cells.held[i].pores;
    found.wetted_volume += saturations[i] * cells.held[i].volume;
    found.wettest = std::max(found.wettest, std::abs(saturations[i]));
  }
  found.liquid = sum_over_ranks(found.liquid, cells.communicator());
  found.wetted_volume = sum_over_ranks(found.wetted_volume, cells.communicator());
  found.wettest = max_over_ranks(found.wettest, cells.communicator());
  if (found.wettest > 0)
    found.take(extents_of(cells, saturations, found.wettest, problem).front(), problem);
  if (!problem.three_dimensional || (problem.is_disc && !problem.is_sharp())) {
    found.radius = equivalent_radius(cells, saturations);
    found.depth = equivalent_depth(cells, saturations, problem.is_sharp());
  }
  return found;
}

double span_of(const GridMeasures &measures, const GridProblem &problem)
{
  constexpr double widths_in_column = 1.5;
  constexpr double thicknesses_in_sheet = 8;
  // A plume that drains into a coarse layer is far deeper than the full pores.
  double span =
      std::min(std::max(measures.greatest_depth, measures.depth / 2),
               widths_in_column * std::max(measures.widest_radius, problem.area->feature_size() / 10));
  if (const double thickness = problem.model.thickness; problem.model.is_sheet())
    span = std::max(
        span, std::min(measures.widest_radius - problem.area->radius(), thicknesses_in_sheet * thickness));
  return std::max(span, problem.least_span);
}

double distance_moved(const Cells &cells, const std::vector<double> &before, const std::vector<double> &after)
{
  // The band that has changed: its volume over its two sides, times how much it has changed.
  const auto change = [&](int i) { return std::abs(after[i] - before[i]); };
  double volume = 0;
  double most = 0;
  double wettest = 0;
  for (int i = 0; i < cells.n_owned(); ++i) {
    volume += change(i) * cells.held[i].volume;
    most = std::max(most, change(i));
    wettest = std::max({wettest, std::abs(before[i]), std::abs(after[i])});
  }
  double sides = 0;
  for (const Link &link : cells.links)
    sides += link.forward >= 0 ? std::abs(change(link.from) - change(link.to)) * link.area : 0;
  for (const int i : cells.surface)
    sides += change(i) * cells.held[i].volume / cells.held[i].size[2];

  MPI_Comm ranks = cells.communicator();
  sides = sum_over_ranks(sides, ranks);
  const double swept = 2 * sum_over_ranks(volume, ranks) * max_over_ranks(most, ranks);
  wettest = max_over_ranks(wettest, ranks);
  return sides > 0 ? swept / (sides * wettest) : 0;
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
