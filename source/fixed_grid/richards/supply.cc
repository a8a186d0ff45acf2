#include <imbibe/fixed_grid/richards/supply.h>
#include <imbibe/fixed_grid/sheet/inlets.h>

namespace imbibe
{
namespace
{
double covered_share(const DrawingArea &area, const GridCell &cell, Geometry geometry)
{
  const auto [x, y, z] = cell.centre;
  const double width = cell.size[0];
  if (geometry == Geometry::plane)
    return std::clamp((area.radius() - x) / width + 0.5, 0., 1.);
  if (geometry == Geometry::axisymmetric)
    return std::clamp((square(area.radius()) - square(x - width / 2)) / (2 * x * width), 0., 1.);
  if (area.edge_distance(x, y) > norm({width, cell.size[1]}) / 2)
    return area.contains(x, y) ? 1 : 0;
  constexpr int points = 6;
  int inside = 0;
  for (int i = 0; i < points; ++i)
    for (int j = 0; j < points; ++j)
      inside +=
          area.contains(x + width * ((i + 0.5) / points - 0.5), y + cell.size[1] * ((j + 0.5) / points - 0.5))
              ? 1
              : 0;
  return inside / square(points);
}

/// The flow is singular at the edge, and square cells take it in as if the edge lay sqrt(2)/4 of a cell
/// further in. A cell that is partly open takes more than its share, since the resistance around it is
/// 1/sqrt(2) and its own 1/2. Both numbers are exact for the half-plane lattice, by Wiener-Hopf
/// factorisation; see doc/fixed_grid.md.
template <typename Depth>
double open_share(const Depth &inside_edge, const GridCell &cell, double aspect)
{
  const auto [x, y, z] = cell.centre;
  double width = cell.size[0]; // across the edge
  if (aspect != 1) {
    const double nudge = 0.1 * width;
    const Point normal{inside_edge(x + nudge, y) - inside_edge(x - nudge, y),
                       inside_edge(x, y + nudge) - inside_edge(x, y - nudge)};
    width *= norm(normal) > 0 ? norm({normal.r, aspect * normal.z}) / norm(normal) : 1;
  }
  const double wanted = std::clamp(0.5 + inside_edge(x, y) / width + std::sqrt(2) / 4, 0., 1.);
  return wanted / (1 + std::sqrt(2) * (1 - wanted));
}

double open_share_of(const DrawingArea &area, const GridCell &cell, double aspect)
{
  return open_share(
      [&](double x, double y) { return (area.contains(x, y) ? 1 : -1) * area.edge_distance(x, y); }, cell,
      aspect);
}

/// Its mean over the step, for a pool that grows.
double mean_open_share(const GridPool &pool, const GridCell &cell, double aspect)
{
  double open = pool.first_area ? open_share_of(*pool.first_area, cell, aspect) : 0;
  double mean = open;
  for (const auto &[disc, time_left] : pool.latecomers) {
    const double own = open_share(
        [&drop = disc](double x, double y) {
          return drop.radius - norm({x - drop.x, y - drop.y});
        },
        cell, aspect);
    mean += time_left * std::max(0., own - open);
    open = std::max(open, own);
  }
  return mean;
}
} // namespace

GridPool::GridPool(Pool pool, const Retention &fed, const std::shared_ptr<const DrawingArea> &whole,
                   bool is_disc)
    : Pool(std::move(pool))
{
  const auto count = static_cast<double>(course.size());
  double radius = 0;
  for (const Supply &supply : course) {
    const Wetness wetness = fed.at(fed.state_at(supply.pressure)).value;
    for (const auto part : {&Wetness::saturation, &Wetness::potential, &Wetness::relative_permeability})
      mean.*part += wetness.*part / count;
    radius += supply.radius / count;
    mean_pressure += supply.pressure / count;
    if (supply.flow_rate)
      flow_rate = flow_rate.value_or(0) + *supply.flow_rate / count;
    if (supply.rainfall)
      rainfall = rainfall.value_or(0) + *supply.rainfall / count;
  }
  if (!area)
    area = is_disc ? union_of({{0, 0, radius}}) : whole;
}

std::vector<Inlet> inlets_of(const std::vector<GridPool> &pools, const Substrate &substrate)
{
  const Cells &cells = substrate.cells();
  if (cells.domain.is_sheet())
    return inlets_of_sheet(pools, substrate);
  std::vector<Inlet> inlets;
  for (int pool = 0; pool < static_cast<int>(pools.size()); ++pool) {
    const DrawingArea &area = *pools[pool].area;
    const Bounds bounds = area.bounds();
    for (const int i : cells.at_inlet_depth) {
      const GridCell &cell = cells.held[i];
      if (!cells.domain.is_covered &&
          bounds.gap_to(cell.centre[0], cell.centre[1]) > std::max(cell.size[0], cell.size[1]))
        continue;
      const double conductance = cell.plan_area() / substrate.half_resistance(i, 2);
      if (cells.domain.is_covered) {
        Inlet &inlet = inlets.emplace_back(Inlet{i, pool, cell.plan_area(), conductance});
        if (const std::optional<double> &rainfall = pools[pool].rainfall)
          inlet.most_flow = *rainfall * cell.plan_area() / (pi * square(pools[pool].course.front().radius));
      } else if (cells.domain.wall_depth > 0) {
        if (cells.domain.is_within_wall(cell.centre))
          inlets.push_back({i, pool, cell.plan_area(), conductance});
      } else if (const double open = open_share_of(area, cell, cells.domain.aspect); open > 1e-9)
        inlets.push_back({i, pool, covered_share(area, cell, cells.domain.geometry) * cell.plan_area(),
                          open * conductance, std::nullopt,
                          pools[pool].latecomers.empty()
                              ? 1
                              : mean_open_share(pools[pool], cell, cells.domain.aspect) / open});
    }
  }
  return inlets;
}

void thin_inlets(std::vector<Inlet> &inlets, const std::vector<GridPool> &pools, const Substrate &substrate,
                 const std::vector<double> &gains, double step)
{
  for (Inlet &inlet : inlets) {
    const GridCell &cell = substrate.cells().held[inlet.cell];
    const CellMaterial &material = substrate.held[inlet.cell];
    const double before = std::max(0., gains[inlet.cell] / material.pores);
    const double gain = 2 * pools[inlet.pool].mean.potential * material.permeability * step *
                        inlet.covered_time * cell.volume / material.pores;
    if (const double after = std::sqrt(square(before) + gain / square(cell.size[2]));
        after < 0.5 && after > 0)
      inlet.conductance /= before + after;
  }
}
} // namespace imbibe
