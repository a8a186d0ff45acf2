#include <imbibe/collective.h>
#include <imbibe/fixed_grid/adaptivity/refinement.h>

namespace imbibe
{
namespace
{
/// Shares of the largest saturation: a cell that counts as wet, and a jump that counts as a front.
constexpr double damp = 1e-3;
constexpr double front_jump = 0.4;

/// Below this share, the cells of a gradual front may grow as it fades.
constexpr double tail = 0.3;

/// The band of fine cells is narrower behind the front by this factor.
constexpr float narrowing_behind = 2;

/// Nothing makes up for the error of first order at a wall's foot, as the inlets do at an edge.
constexpr double finer_at_foot = 8;

/// A drop's first step wets about this share of the least span. Cells made for it beforehand save a solve.
constexpr double first_film_depth = 0.5;

constexpr double tolerated_share = 0.05; // of the front's cells, to be one level too coarse
} // namespace

Sizing::Sizing(const Cells &cells, const std::vector<double> &saturations, double span,
               const GridProblem &problem)
    : cells_(cells), lattice_(cells.lattice), problem_(problem), span_(span), wetness_(saturations),
      front_sizes_(cells.held.size(), Range::unbounded)
{
  MPI_Comm ranks = cells.communicator();
  double wettest = std::numeric_limits<double>::min();
  for (const double saturation : saturations)
    wettest = std::max(wettest, std::abs(saturation));
  wettest = max_over_ranks(wettest, ranks);
  for (double &value : wetness_)
    value = std::abs(value) / wettest;

  const double finest = span / problem.controls.across_span;
  for (const Link &link : cells.links)
    if (const double jump = std::abs(wetness_[link.from] - wetness_[link.to]); jump > damp) {
      const double length = (cells.held[link.from].size[0] + cells.held[link.to].size[0]) / 2;
      const double size =
          std::max(finest, length * problem.controls.largest_jump * (1 / jump - 1 / front_jump));
      for (const int i : {link.from, link.to})
        front_sizes_[i] = std::min(front_sizes_[i], size);
    }

  double surplus = 0;
  bool hides_plane = false;
  for (int i = 0; i < cells.n_owned(); ++i) {
    const double size = cells.held[i].size[0];
    coarseness_ = std::max(coarseness_, size / front_sizes_[i]);
    surplus += is_too_large(size, front_sizes_[i])       ? 1
               : is_too_large(4 * size, front_sizes_[i]) ? -tolerated_share
                                                         : 0;
    hides_plane = hides_plane || (wetness_[i] > damp &&
                                  lattice_.size_between_planes(cells.leaves[i]) < cells.leaves[i].size);
  }
  coarseness_ = max_over_ranks(coarseness_, ranks);
  surplus = sum_over_ranks(surplus, ranks);
  is_fine_enough_ = !on_any_rank(hides_plane, ranks) && !is_too_large(coarseness_, 2) && surplus <= 0;
}

/// Away from a band about the front, the sizes grow as fast as the distance.
std::vector<double> Sizing::sizes_near_front(double factor) const
{
  const double finest = factor * span_ / problem_.controls.across_span;
  const double steady_radius = std::max(problem_.area->feature_size(), 2 / std::abs(problem_.model.gravity));
  const double in_surface = problem_.controls.at_contact_line *
                            (problem_.controls.at_contact_line > 1 ? std::max(1., span_ / steady_radius) : 1);
  std::vector<double> sizes = front_sizes_;
  for (double &size : sizes)
    size = factor * size - problem_.controls.band * finest;
  // The rounds pass over every link, so what they need lies close together.
  std::vector<std::array<float, 2>> halves(
      sizes.size()); // of a cell's size, and what a step into it counts for
  for (std::size_t i = 0; i < sizes.size(); ++i)
    halves[i] = {static_cast<float>(cells_.leaves[i].size / 2), wetness_[i] > 0.5 ? narrowing_behind : 1};
  std::vector<std::array<int, 2>> ends(cells_.links.size());
  std::transform(cells_.links.begin(), cells_.links.end(), ends.begin(), [](const Link &link) {
    return std::array{link.from, link.to};
  });
  std::vector<double> known;
  for (int round = 0; round < 2 * problem_.controls.band + 3; ++round) {
    cells_.halo.fill_ghosts(sizes);
    known = sizes;
    for (const auto [a, b] : ends) {
      const double length = lattice_.unit() * (halves[a][0] + halves[b][0]);
      sizes[b] = std::min(sizes[b], known[a] + length * halves[b][1]);
      sizes[a] = std::min(sizes[a], known[b] + length * halves[a][1]);
    }
  }
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const GridCell &cell = cells_.held[i];
    const double least = std::clamp((cell.bottom() - cell.size[2]) / 2, finest / in_surface, finest);
    sizes[i] = std::max(least, sizes[i] - cell.size[0] / 2);
  }
  return sizes;
}

double Sizing::size_near_edges(const GridCell &cell, const std::vector<GridPool> &pools, double factor,
                               bool is_dry) const
{
  const GridControls &controls = problem_.controls;
  const double grading = std::max(1., controls.around_edge / factor);
  const double depth = cell.bottom() - cell.size[2];
  const double first_film = is_dry && !problem_.drops.empty() ? first_film_depth * problem_.least_span : 0;
  // Further off it is neither split nor kept whole for an edge's sake.
  const double range = std::max(3 * grading * cell.size[0], first_film);
  double size = Range::unbounded;
  if (depth > range)
    return size;
  const auto [x, y, z] = cell.centre;
  for (const GridPool &pool : pools) {
    if (pool.area->bounds().gap_to(x, y) > range + cell.size[0])
      continue;
    const double feature = pool.area->feature_size();
    const double sideways = pool.area->edge_distance(x, y) - norm({cell.size[0], cell.size[1]}) / 2;
    const double finest = std::min(factor * std::min(span_, feature) / controls.at_edge, feature / 2);
    size = std::min(size, std::max(finest, norm({std::max(0., sideways), depth}) / grading));
    if (depth < first_film && (sideways < first_film || pool.area->contains(x, y)))
      size = std::min(size, factor * span_ / controls.across_span);
  }
  return size;
}

/// The flow is singular at the wall's foot, but not where the wall meets the surface.
double Sizing::size_near_wall(const GridCell &cell, double factor) const
{
  const GridControls &controls = problem_.controls;
  const double foot = problem_.model.insertion_depth;
  const double sideways = std::max(0., problem_.area->edge_distance(cell.centre[0], cell.centre[1]) -
                                           norm({cell.size[0], cell.size[1]}) / 2);
  const double from_foot = norm({sideways, std::max(0., std::abs(foot + cell.centre[2]) - cell.size[2] / 2)});
  const double finest =
      problem_.area->feature_size() / (controls.at_edge * (problem_.three_dimensional ? 1 : finer_at_foot));
  const double size = factor * std::max(finest, from_foot / controls.around_edge);
  return cell.bottom() - cell.size[2] < foot ? std::min(size, std::max(problem_.wall_width(), sideways))
                                             : size;
}

/// A reading is the state at a point, so the cells there are as small as at a front.
double Sizing::size_near_probes(const GridCell &cell, double factor) const
{
  double size = Range::unbounded;
  for (const Place &probe : problem_.probes) {
    double squares = 0;
    for (int axis = 0; axis < 3; ++axis)
      squares += square(std::max(0., std::abs(probe[axis] - cell.centre[axis]) - cell.size[axis] / 2));
    const double finest = std::max(span_, -probe[2]) / problem_.controls.across_span;
    size = std::min(size, factor * std::max(finest, std::sqrt(squares) / 2));
  }
  return size;
}

double Sizing::by_place(const GridCell &cell, const std::vector<GridPool> &pools, double factor,
                        bool is_dry) const
{
  if (cell.volume == 0)
    return Range::unbounded;
  return std::min(problem_.model.insertion_depth > 0 ? size_near_wall(cell, factor)
                                                     : size_near_edges(cell, pools, factor, is_dry),
                  size_near_probes(cell, factor)) /
         lattice_.unit();
}

std::vector<double> Sizing::wanted_sizes(const std::vector<GridPool> &pools, double factor) const
{
  std::vector<double> sizes = sizes_near_front(factor);
  sizes.resize(cells_.n_owned());
  const double largest_wet = Resting::is_possible(problem_) ? tile_side : Range::unbounded;
  for (int i = 0; i < cells_.n_owned(); ++i) {
    const GridCell &cell = cells_.held[i];
    const bool is_wet = wetness_[i] > damp;
    const bool is_near_front = !is_too_large(sizes[i], cell.size[0]);
    double size = sizes[i];
    if (is_wet)
      size = std::min(size, factor * span_ / problem_.controls.in_bulk *
                                (problem_.is_sharp() ? 1 : std::max(1., std::cbrt(tail / wetness_[i]))));
    sizes[i] = cell.volume > 0 ? std::min(size / lattice_.unit(), by_place(cell, pools, factor, !is_wet))
                               : Range::unbounded;
    if (is_wet || (is_near_front && cell.volume > 0))
      sizes[i] = std::min({sizes[i], lattice_.size_between_planes(cells_.leaves[i]), largest_wet});
  }
  return sizes;
}
} // namespace imbibe
