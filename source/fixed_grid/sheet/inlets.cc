#include <imbibe/fixed_grid/sheet/inlets.h>

#include <algorithm>

namespace imbibe
{
namespace
{
/// No cell's centre counts as nearer to the edge that feeds it than this share of its size.
constexpr double nearest_to_edge = 0.01;

/// Under a pool the pressure is the pool's but within this share of its size from its edge. Were it exactly
/// so, the pores there would fill in no time.
constexpr double leak_length = 3e-3;

void add_fed_edge(int pool, const Substrate &substrate, std::vector<Inlet> &inlets)
{
  const Cells &cells = substrate.cells();
  const Segment &edge = cells.domain.sheet->fed_edge.front();
  const Point along = unit(edge.to - edge.from);
  for (int i = 0; i < cells.n_owned(); ++i) {
    const GridCell &cell = cells.held[i];
    const double gap = cross(along, Point{cell.centre[0], cell.centre[2]} - edge.from);
    if (cell.volume == 0 || gap > cell.size[0] + cell.size[2])
      continue;
    if (const double area = cells.domain.cut_of(cells.leaves[i]).fed_length * cell.size[1]; area > 0) {
      const double resistance =
          std::max(gap, nearest_to_edge * cell.size[0]) / substrate.held[i].permeability;
      inlets.emplace_back(Inlet{i, pool, area, area / resistance}).descent = -along.r;
    }
  }
}

/// A cell beside the area is fed as if its link to the one within ended at the area's edge. That is of second
/// order, and keeps the matrix symmetric (Gibou and others, 2002).
void add_drawing_area(int pool, const DrawingArea &area, const Substrate &substrate,
                      std::vector<Inlet> &inlets)
{
  const Cells &cells = substrate.cells();
  const Bounds bounds = area.bounds();
  std::vector<char> is_under(cells.n_held());
  for (int i = 0; i < cells.n_held(); ++i)
    if (const auto [x, y, height] = cells.domain.from_inlet(cells.held[i].centre); bounds.gap_to(x, y) <= 0)
      is_under[i] = static_cast<char>(cells.held[i].volume > 0 && area.contains(x, y));

  const auto to_edge = [&](int i) {
    const auto [x, y, height] = cells.domain.from_inlet(cells.held[i].centre);
    return area.edge_distance(x, y);
  };
  std::vector<double> beside(cells.n_held());
  for (std::size_t index = 0; index < cells.links.size(); ++index)
    if (const Link &link = cells.links[index]; is_under[link.from] != is_under[link.to]) {
      const int outer = is_under[link.from] != 0 ? link.to : link.from;
      const double gap = to_edge(outer);
      const double share = gap > 0 ? gap / (gap + to_edge(link.from + link.to - outer)) : 0;
      beside[outer] += substrate.conduits[index].conductance * (1 / std::max(share, nearest_to_edge) - 1);
    }

  const double length = leak_length * area.feature_size() / cells.domain.plan_stretch();
  for (int i = 0; i < cells.n_owned(); ++i)
    if (const GridCell &cell = cells.held[i]; is_under[i] != 0)
      inlets.push_back({i, pool, cell.volume / cell.size[1],
                        cell.volume * substrate.held[i].permeability / square(length)});
    else if (beside[i] > 0)
      inlets.push_back({i, pool, 0, beside[i]});
}
} // namespace

std::vector<Inlet> inlets_of_sheet(const std::vector<GridPool> &pools, const Substrate &substrate)
{
  std::vector<Inlet> inlets;
  for (int pool = 0; pool < static_cast<int>(pools.size()); ++pool)
    if (substrate.cells().domain.has_fed_edge())
      add_fed_edge(pool, substrate, inlets);
    else
      add_drawing_area(pool, *pools[pool].area, substrate, inlets);
  return inlets;
}
} // namespace imbibe
