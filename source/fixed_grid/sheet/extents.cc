#include <imbibe/collective.h>
#include <imbibe/fixed_grid/sheet/extents.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// Takes in a point of a cell, or the nearest of its part on the sheet.
void take_in(const Place &place, const Bounds &part, Extents &extents)
{
  const double r = std::clamp(place[0], part.x_min, part.x_max);
  const double z = std::clamp(place[2], part.y_min, part.y_max);
  extents.extend(Extents::plus_x, r);
  extents.extend(Extents::minus_x, -r);
  extents.extend(Extents::down, -z);
  extents.extend(Extents::minus_y, z);
}
} // namespace

Extents extents_in_sheet(const Plumes &plumes, double level)
{
  const Cells &cells = plumes.cells();
  const bool is_sharp = plumes.substrate->materials.is_sharp();
  const auto share = [&](int i) { return plumes.wetting(i) + (0.5 - level); };
  const auto part_of = [&](int i) { return cells.domain.cut_of(cells.leaves[i]).bounds; };
  Extents extents;

  std::vector<std::array<char, 4>> is_open(cells.n_held()); // towards -x, x, -z and z
  for (const Link &link : cells.links) {
    const int axis = link.axis;
    const auto [dry, wet] =
        std::minmax(link.from, link.to, [&](int a, int b) { return share(a) < share(b); });
    const GridCell &behind = cells.held[wet];
    const GridCell &ahead = cells.held[dry];
    const int side = ahead.centre[axis] > behind.centre[axis] ? 1 : 0;
    is_open[wet][axis + side] = is_open[dry][axis + 1 - side] = 1;
    if (share(wet) >= 0.5 && share(dry) < 0.5) {
      const double way = front_past_centre(behind, ahead, axis, share(wet), share(dry), is_sharp);
      Place front = behind.centre;
      front[axis] += side > 0 ? way : -way;
      take_in(front, part_of(way > behind.size[axis] / 2 ? dry : wet), extents);
    }
  }

  for (int i = 0; i < cells.n_owned(); ++i)
    for (int way = 0; way < 4 && share(i) >= 0.5; ++way)
      if (is_open[i][way] == 0) {
        const int axis = way - way % 2;
        Place wall = cells.held[i].centre;
        wall[axis] += (way % 2 - 0.5) * cells.held[i].size[axis];
        take_in(wall, part_of(i), extents);
      }
  MPI_Allreduce(MPI_IN_PLACE, extents.furthest.data(), Extents::n_directions, MPI_DOUBLE, MPI_MAX,
                cells.communicator());
  return extents;
}

double wet_area(const Plumes &plumes, double level)
{
  const Cells &cells = plumes.cells();
  const bool is_sharp = plumes.substrate->materials.is_sharp();
  std::vector<double> steepest(cells.n_held()); // The wetness changes by so much across each cell.
  for (const Link &link : cells.links)
    for (const int i : {link.from, link.to})
      steepest[i] = std::max(steepest[i], std::abs(plumes.wetting(link.from) - plumes.wetting(link.to)));
  double area = 0;
  for (int i = 0; i < cells.n_owned(); ++i)
    area += cells.held[i].volume / cells.held[i].size[1] *
            (is_sharp ? plumes.saturations[i]
                      : std::clamp(0.5 + (plumes.wetting(i) - level) / std::max(steepest[i], 1e-9), 0., 1.));
  return sum_over_ranks(area, cells.communicator());
}
} // namespace imbibe
