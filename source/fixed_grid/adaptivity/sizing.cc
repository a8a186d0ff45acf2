#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/faces.h>
#include <imbibe/fixed_grid/adaptivity/sizing.h>
#include <imbibe/fixed_grid/sheet/sizes.h>
#include <imbibe/fixed_grid/shortcuts/tiles.h>

namespace imbibe
{
namespace
{
/// A jump in the wetness that counts as a front.
constexpr double front_jump = 0.4;

/// Below this wetness, the cells of a gradual front may grow as it fades.
constexpr double tail = 0.3;

/// The band of fine cells is narrower behind the front by this factor.
constexpr float narrowing_behind = 2;

/// Nothing makes up for the error of first order at a wall's foot, as the inlets do at an edge.
constexpr double finer_at_foot = 8;

/// A sharp front gets furthest along a sheet's slanted edge, where its tip is known only to a part of a cell.
constexpr double finer_at_slanted_edge = 2;

/// A face that dries has cells this much smaller than a front.
constexpr double finer_where_drying = 2;
/// A wall's foot needs no fine cells while the plume could not get there in a step.
constexpr double most_growth_in_step = 2;

/// A drop's first step wets about this share of its length scale. Cells made for it beforehand save a solve.
constexpr double first_film_depth = 0.5;

constexpr double tolerated_share = 0.05; // of the front's cells, to be one level too coarse
} // namespace

Sizing::Sizing(const Plumes &plumes, const std::vector<GridPool> &pools, const GridProblem &problem)
    : plumes_(plumes), cells_(plumes.cells()), problem_(problem), controls_(problem.controls),
      largest_length_scale_(plumes.largest_length_scale()),
      idle_area_(pools.empty() && problem.materials.has_undisturbed()),
      front_sizes_(cells_.n_held(), Range::unbounded)
{
  for (const GridPool &pool : pools)
    if (!problem.domain.is_covered)
      edges_.emplace_back(pool.area.get(), pool.area->bounds());
  if (idle_area_)
    edges_.emplace_back(&problem.area(), problem.area().bounds());

  const std::vector<double> &saturations = plumes.saturations;
  for (const Link &link : cells_.links) {
    if (saturations[link.from] == saturations[link.to])
      continue;
    const int wetter =
        std::abs(saturations[link.from]) > std::abs(saturations[link.to]) ? link.from : link.to;
    const double jump = std::abs(saturations[link.from] - saturations[link.to]) / plumes.fullest[wetter];
    if (jump < Plumes::damp)
      continue;
    const double length = (cells_.held[link.from].size[0] + cells_.held[link.to].size[0]) / 2;
    const double size = length * controls_.largest_jump * (1 / jump - 1 / front_jump);
    for (const int i : {link.from, link.to})
      front_sizes_[i] = std::min(front_sizes_[i], std::max(finest(i), size));
  }

  const Cells &cells = cells_;
  MPI_Comm ranks = cells.communicator();
  double surplus = 0;
  bool hides_plane = false;
  for (int i = 0; i < cells.n_owned(); ++i) {
    const double size = cells.held[i].size[0];
    coarseness_ = std::max(coarseness_, size / front_sizes_[i]);
    surplus += is_too_large(size, front_sizes_[i])       ? 1
               : is_too_large(4 * size, front_sizes_[i]) ? -tolerated_share
                                                         : 0;
    hides_plane = hides_plane || (plumes.wetness(i) > Plumes::damp &&
                                  cells.domain.size_between_planes(cells.leaves[i]) < cells.leaves[i].size);
  }
  coarseness_ = max_over_ranks(coarseness_, ranks);
  surplus = sum_over_ranks(surplus, ranks);
  is_fine_enough_ = !on_any_rank(hides_plane, ranks) && !is_too_large(coarseness_, 2) && surplus <= 0;
}

bool Sizing::meets_slanted_edge(int cell) const
{
  return cells_.domain.is_sheet() && problem_.materials.is_sharp() &&
         cells_.domain.cut_of(cells_.leaves[cell]).is_slanted();
}

/// Away from a band about the front, the sizes grow as fast as the distance.
std::vector<double> Sizing::sizes_near_front(double factor) const
{
  std::vector<double> sizes = front_sizes_;
  for (std::size_t i = 0; i < sizes.size(); ++i)
    sizes[i] = factor * (sizes[i] - controls_.band * finest(i));
  // The rounds pass over every link, so what they need lies close together.
  std::vector<std::array<float, 2>> halves(
      sizes.size()); // of a cell's size, and what a step into it counts for
  for (std::size_t i = 0; i < sizes.size(); ++i)
    halves[i] = {static_cast<float>(cells_.leaves[i].size / 2),
                 plumes_.wetness(i) > 0.5 ? narrowing_behind : 1};
  std::vector<std::array<int, 2>> ends(cells_.links.size());
  std::transform(cells_.links.begin(), cells_.links.end(), ends.begin(), [](const Link &link) {
    return std::array{link.from, link.to};
  });
  const double unit = cells_.domain.unit();
  std::vector<double> known;
  for (int round = 0; round < 2 * controls_.band + 3; ++round) {
    cells_.halo.fill_ghosts(sizes);
    known = sizes;
    for (const auto [a, b] : ends) {
      const double length = unit * (halves[a][0] + halves[b][0]);
      sizes[b] = std::min(sizes[b], known[a] + length * halves[b][1]);
      sizes[a] = std::min(sizes[a], known[b] + length * halves[a][1]);
    }
  }
  // A falling column's length scale outgrows the width at which it leaves the surface.
  const double steady_radius = std::max(unit, 2 / std::abs(problem_.model.gravity));
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const GridCell &cell = cells_.held[i];
    const double in_surface =
        controls_.at_contact_line *
        (controls_.at_contact_line > 1 ? std::max(1., plumes_.of(i).length_scale / steady_radius) : 1);
    const double least = std::clamp(cell.top() / 2, factor * finest(i) / in_surface, factor * finest(i));
    sizes[i] =
        std::max(meets_slanted_edge(i) ? least / finer_at_slanted_edge : least, sizes[i] - cell.size[0] / 2);
  }
  return sizes;
}

double Sizing::size_near_edges(const GridCell &cell, double factor, bool is_dry) const
{
  const double grading = std::max(1., controls_.around_edge / factor);
  const Domain &domain = cells_.domain;
  const double film_share =
      is_dry && !problem_.drops.empty() && !idle_area_ && !domain.is_sheet() ? first_film_depth : 0;
  // Further off it is neither split nor kept whole for an edge's sake.
  const double range = std::max(3 * grading * cell.size[0], film_share * largest_length_scale_);
  double size = Range::unbounded;
  const double height = domain.is_sheet() ? 0 : cell.gap_to(domain.inlet_depth);
  if (height > range)
    return size;
  const auto [x, y, z] = domain.from_inlet(cell.centre);
  const double stretch = domain.plan_stretch();
  const double half_diagonal = norm({cell.size[0], cell.size[domain.is_sheet() ? 2 : 1]}) / 2;
  for (const auto &[area, bounds] : edges_) {
    if (bounds.gap_to(x, y) / stretch > range + std::max(cell.size[0], half_diagonal))
      continue;
    const double length_scale = plumes_.length_scale_at(x, y);
    const double feature = area->feature_size() / std::max(stretch, domain.aspect);
    const double sideways = area->edge_distance(x, y) / stretch - half_diagonal;
    const double least = std::min(factor * std::min(length_scale, feature) /
                                      (idle_area_ ? controls_.in_bulk : controls_.at_edge),
                                  feature / 2);
    size = std::min(size, std::max(least, norm({std::max(0., sideways), height}) / grading));
    if (const double film = film_share * length_scale;
        cell.top() < film && (sideways < film || area->contains(x, y)))
      size = std::min(size, factor * length_scale / controls_.across_plume);
  }
  return size;
}

/// The flow is singular at the wall's foot, but not where the wall meets the surface.
double Sizing::size_near_wall(const GridCell &cell, double factor) const
{
  const Domain &domain = cells_.domain;
  const double foot = domain.wall_depth;
  const double sideways = std::max(0., domain.inlet->edge_distance(cell.centre[0], cell.centre[1]) -
                                           norm({cell.size[0], cell.size[1]}) / 2);
  const double from_foot = norm({sideways, std::max(0., std::abs(foot + cell.centre[2]) - cell.size[2] / 2)});
  const double least = domain.unit() / (controls_.at_edge * (domain.is_3d() ? 1 : finer_at_foot));
  const Plumes::Plume &plume = plumes_.all.front();
  const double still_to_go = foot - most_growth_in_step * std::max(plume.depth, plume.length_scale);
  const double size = factor * std::max(least, std::max(from_foot, still_to_go) / controls_.around_edge);
  return cell.top() < foot ? std::min(size, std::max(domain.wall_width, sideways)) : size;
}

/// A reading is the state at a point, so the cells there are as small as at a front.
double Sizing::size_near_probes(const GridCell &cell, double factor) const
{
  double size = Range::unbounded;
  for (const Place &probe : problem_.probes) {
    double squares = 0;
    for (int axis = 0; axis < 3; ++axis)
      squares += square(std::max(0., std::abs(probe[axis] - cell.centre[axis]) - cell.size[axis] / 2));
    const auto [x, y, height] = cells_.domain.from_inlet(probe);
    const double least = std::max(plumes_.length_scale_at(x, y), height) / controls_.across_plume;
    size = std::min(size, factor * std::max(least, std::sqrt(squares) / controls_.around_edge));
  }
  return size;
}

double Sizing::by_place(const Leaf &leaf, const GridCell &cell, double factor, bool is_dry) const
{
  if (cell.volume == 0)
    return Range::unbounded;
  const Domain &domain = cells_.domain;
  const bool is_moist = problem_.materials.is_moist();
  double size =
      std::min(domain.wall_depth > 0 ? size_near_wall(cell, factor) : size_near_edges(cell, factor, is_dry),
               size_near_probes(cell, factor));
  if (domain.is_sheet())
    return std::min(size / domain.unit(), size_in_sheet(leaf, domain, controls_));
  if (problem_.model.sample.is_bounded() &&
      (is_moist || !is_dry || (domain.is_covered && cell.is_at_surface())))
    size = std::min(size, factor * size_near_faces(cell, problem_));
  const bool may_hide_inlet =
      domain.inlet_depth > 0 && domain.inlet->bounds().gap_to(cell.centre[0], cell.centre[1]) < cell.size[0];
  return std::min(size / domain.unit(),
                  is_moist || may_hide_inlet ? domain.size_between_planes(leaf) : Range::unbounded);
}

std::vector<double> Sizing::wanted_sizes(double factor) const
{
  std::vector<double> sizes = sizes_near_front(factor);
  sizes.resize(cells_.n_owned());
  const double largest_wet = problem_.takes(Shortcut::resting_liquid) ? tile_side : Range::unbounded;
  const bool is_sharp = problem_.materials.is_sharp();
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const GridCell &cell = cells_.held[i];
    const double wetness = plumes_.wetness(i);
    const bool is_wet = wetness > Plumes::damp;
    const bool is_near_front = !is_too_large(sizes[i], cell.size[0]);
    double size = sizes[i];
    if (is_wet)
      size = std::min(size, factor * plumes_.of(i).length_scale / controls_.in_bulk *
                                (is_sharp ? 1 : std::max(1., std::cbrt(tail / wetness))));
    if (is_wet && problem_.model.can_dry() && !cells_.domain.is_sheet())
      size = std::min(size, factor * std::max(finest(i) / finer_where_drying,
                                              distance_to_weather(cell, problem_) / controls_.around_edge));
    sizes[i] = cell.volume > 0
                   ? std::min(size / cells_.domain.unit(), by_place(cells_.leaves[i], cell, factor, !is_wet))
                   : Range::unbounded;
    if (is_wet || (is_near_front && cell.volume > 0))
      sizes[i] = std::min({sizes[i], cells_.domain.size_between_planes(cells_.leaves[i]), largest_wet});
  }
  return sizes;
}
} // namespace imbibe
