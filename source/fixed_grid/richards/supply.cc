#include <imbibe/fixed_grid/richards/supply.h>

namespace imbibe
{
namespace
{
GridPool averaged(const Pool &pool, const GridProblem &problem)
{
  const Retention &top = problem.curves.front();
  const auto count = static_cast<double>(pool.course.size());
  GridPool means{pool.area ? pool.area : problem.area,
                 {},
                 std::nullopt,
                 pool.left,
                 pool.leeway,
                 pool.finds_radius,
                 pool.first_area,
                 pool.latecomers};
  double radius = 0;
  for (const Supply &supply : pool.course) {
    const Wetness wetness = top.at(top.state_at(supply.pressure)).value;
    for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
      means.mean.*part += wetness.*part / count;
    radius += supply.radius / count;
    if (supply.flow_rate)
      means.flow_rate = means.flow_rate.value_or(0) + *supply.flow_rate / count;
  }
  if (problem.is_disc)
    means.area = union_of({{0, 0, radius}});
  return means;
}

double covered_share(const DrawingArea &area, const GridCell &cell, bool three_dimensional)
{
  const auto [x, y, z] = cell.centre;
  const double width = cell.size[0];
  if (!three_dimensional)
    return std::clamp((square(area.radius()) - square(x - width / 2)) / (2 * x * width), 0., 1.);
  if (area.edge_distance(x, y) > width / std::sqrt(2))
    return area.contains(x, y) ? 1 : 0;
  constexpr int points = 6;
  int inside = 0;
  for (int i = 0; i < points; ++i)
    for (int j = 0; j < points; ++j)
      inside += area.contains(x + width * ((i + 0.5) / points - 0.5), y + width * ((j + 0.5) / points - 0.5))
                    ? 1
                    : 0;
  return inside / square(points);
}

/// The flow is singular at the edge, and square cells take it in as if the edge lay sqrt(2)/4 of a cell
/// further in. A cell that is partly open takes more than its share, since the resistance around it is
/// 1/sqrt(2) and its own 1/2. Both numbers are exact for the half-plane lattice, by Wiener-Hopf
/// factorisation; see doc/fixed_grid.md.
double open_share(double inside_edge, const GridCell &cell)
{
  const double wanted = std::clamp(0.5 + inside_edge / cell.size[0] + std::sqrt(2) / 4, 0., 1.);
  return wanted / (1 + std::sqrt(2) * (1 - wanted));
}

double open_share(const DrawingArea &area, const GridCell &cell)
{
  const auto [x, y, z] = cell.centre;
  return open_share((area.contains(x, y) ? 1 : -1) * area.edge_distance(x, y), cell);
}

/// Its mean over the step, for a pool that grows.
double mean_open_share(const GridPool &pool, const GridCell &cell)
{
  double open = pool.first_area ? open_share(*pool.first_area, cell) : 0;
  double mean = open;
  for (const auto &[disc, time_left] : pool.latecomers) {
    const double own =
        open_share(disc.radius - norm({cell.centre[0] - disc.x, cell.centre[1] - disc.y}), cell);
    mean += time_left * std::max(0., own - open);
    open = std::max(open, own);
  }
  return mean;
}
} // namespace

std::vector<GridPool> pools_during(const ReservoirState &start, double step, Outflow outflow,
                                   const GridProblem &problem)
{
  std::vector<GridPool> pools;
  for (const Pool &pool : problem.model.reservoir->pools(start, step, outflow))
    if (GridPool means = averaged(pool, problem); means.flow_rate != 0.)
      pools.push_back(std::move(means));
  return pools;
}

void thin_inlets(std::vector<Inlet> &inlets, const std::vector<GridPool> &pools, const Field &field,
                 double step)
{
  for (Inlet &inlet : inlets) {
    const GridCell &cell = field.cells->held[inlet.cell];
    const double before = std::max(0., field.contents[inlet.cell].liquid / cell.pores);
    const double gain =
        2 * pools[inlet.pool].mean.potential * cell.permeability * step * cell.volume / cell.pores;
    if (const double after = std::sqrt(square(before) + gain / square(cell.size[2]));
        after < 0.5 && after > 0)
      inlet.conductance /= before + after;
  }
}

std::vector<Inlet> inlets_of(const std::vector<GridPool> &pools, const Cells &cells,
                             const GridProblem &problem)
{
  std::vector<Inlet> inlets;
  for (int pool = 0; pool < static_cast<int>(pools.size()); ++pool) {
    const Bounds bounds = pools[pool].area->bounds();
    for (const int i : cells.surface) {
      const GridCell &cell = cells.held[i];
      const auto [x, y, z] = cell.centre;
      if (bounds.gap_to(x, y) > cell.size[0])
        continue;
      const DrawingArea &area = *pools[pool].area;
      const double top = cell.volume / cell.size[2];
      if (problem.model.insertion_depth > 0) {
        if (problem.is_within_wall(cell.centre))
          inlets.push_back({i, pool, top, top / half_resistance(cell, 2)});
      } else if (const double open = open_share(area, cell); open > 1e-9)
        inlets.push_back({i, pool, covered_share(area, cell, problem.three_dimensional) * top,
                          open * top / half_resistance(cell, 2), std::nullopt,
                          pools[pool].latecomers.empty() ? 1 : mean_open_share(pools[pool], cell) / open});
    }
  }
  return inlets;
}
} // namespace imbibe
