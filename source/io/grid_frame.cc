#include <imbibe/io/grid_frame.h>

#include <unordered_map>

#include <boost/container_hash/hash.hpp>

namespace imbibe
{
namespace
{
/// Cells' values to their vertices. Each vertex takes the mean of the cells that have it as a corner. The
/// cells held come first, and the resting ones after them.
class Vertices
{
public:
  Vertices(const Cells &cells, const std::vector<Resting::Kept> &resting)
      : cells_(cells), corners_(cells.domain.is_3d() ? 8 : 4),
        numbers_(corners_ * (cells.held.size() + resting.size()), -1)
  {
    std::unordered_map<Place, std::int32_t, boost::hash<Place>> known(2 *
                                                                      (cells.held.size() + resting.size()));
    for (std::size_t i = 0; i < cells.held.size() + resting.size(); ++i) {
      const Resting::Kept cell =
          i < cells.held.size() ? Resting::Kept{cells.leaves[i], 0, 0, 0} : resting[i - cells.held.size()];
      for (int corner = 0; corner < corners_ && (i >= cells.held.size() || cells.held[i].volume > 0);
           ++corner) {
        const auto [vertex, is_new] =
            known.try_emplace(apart_at_wall(corner_of(cell.leaf, corner), cell.leaf), known.size());
        numbers_[i * corners_ + corner] = vertex->second;
        if (is_new) {
          Place &place = places_.emplace_back(cells.domain.place(vertex->first));
          place[0] = cells.domain.is_3d() || vertex->first[0] > cells.window->inner_radius() ? place[0] : 0;
          if (!cells.domain.is_column())
            place = cells.domain.nearest_within(place);
          // The surface stays until its cells would be half drained.
          place[2] -= place[2] == 0 && cell.sunk < cells.domain.unit() * cell.leaf.size / 2 ? 0 : cell.sunk;
        }
      }
    }
  }

  int corners() const { return static_cast<int>(corners_); }
  const std::vector<Place> &places() const { return places_; }

  std::vector<std::int32_t> connectivity() const
  {
    std::vector<std::int32_t> listed;
    const auto is_drawn = [](std::int32_t number) { return number >= 0; };
    std::copy_if(numbers_.begin(), numbers_.begin() + corners_ * cells_.n_owned(), std::back_inserter(listed),
                 is_drawn);
    listed.insert(listed.end(), numbers_.begin() + corners_ * cells_.halo.n_held(), numbers_.end());
    return listed;
  }

  /// Given the value in a cell held, and in a resting one. NaN stands for none.
  using Values = std::function<double(int)>;
  std::vector<float> means_of(
      const Values &held, const Values &resting = [](int) { return 0.; }) const
  {
    std::vector<double> sums(places_.size());
    std::vector<int> counts(places_.size());
    const int n_held = cells_.halo.n_held();
    for (std::size_t first = 0; first < numbers_.size(); first += corners_)
      if (const int i = static_cast<int>(first / corners_); numbers_[first] >= 0) {
        const double value = i < n_held ? held(i) : resting(i - n_held);
        for (int corner = 0; corner < corners_ && !std::isnan(value); ++corner) {
          sums[numbers_[first + corner]] += value;
          ++counts[numbers_[first + corner]];
        }
      }
    std::vector<float> means(sums.size());
    for (std::size_t i = 0; i < sums.size(); ++i)
      means[i] = static_cast<float>(sums[i] / counts[i]);
    return means;
  }

private:
  /// The two sides of a ring's wall share no vertex, or their means would blur it.
  Place apart_at_wall(Place corner, const Leaf &leaf) const
  {
    constexpr double gap = 1e-5;
    const Domain &domain = cells_.domain;
    if (!domain.is_3d() && corner[0] == 1 && leaf.corner[0] == 1 &&
        -domain.place(corner)[2] < (1 - gap) * domain.wall_depth)
      corner[0] += gap;
    return corner;
  }

  /// In VTK's order: round the first two axes, and then along the third.
  Place corner_of(const Leaf &leaf, int corner) const
  {
    Place place = leaf.corner;
    place[0] += corner % 4 == 1 || corner % 4 == 2 ? (cells_.domain.is_column() ? 1 : leaf.size) : 0;
    place[corners_ == 4 ? 2 : 1] += corner % 4 >= 2 ? leaf.size : 0;
    place[2] += corner >= 4 ? leaf.size : 0;
    return place;
  }

  const Cells &cells_;
  std::ptrdiff_t corners_;
  std::vector<Place> places_;
  std::vector<std::int32_t> numbers_; ///< Of each cell's corners; -1 if it has no volume.
};

/// An axisymmetric section lies in the x-y plane. A sheet is turned back into it.
int written_axis(int axis, const GridProblem &problem)
{
  if (problem.domain.is_sheet())
    return (axis + 1) % 3;
  return problem.domain.is_3d() || axis == 0 ? axis : 3 - axis;
}

GridFrame::Array velocities(const GridSolution &solution, const Vertices &vertices,
                            const GridProblem &problem, const Scales &scales)
{
  GridFrame::Array array{"velocity", 3, std::vector<float>(3 * vertices.places().size())};
  const Cells &cells = solution.cells();
  const auto own =
      cell_fluxes(cells, solution.flow.link_flows, solution.rate_step.inlets, solution.flow.inflows);
  for (int axis = 0; axis < 3; ++axis) {
    const double scale =
        scales.flux() * (axis == 2 ? (problem.domain.is_sheet() ? -1 : 1) * scales.stretch : 1);
    const std::vector<double> fluxes = cells.with_ghosts(own[axis]);
    const std::vector<float> means = vertices.means_of([&](int i) { return scale * fluxes[i]; });
    for (std::size_t i = 0; i < means.size(); ++i)
      array.values[3 * i + written_axis(axis, problem)] = means[i];
  }
  return array;
}

/// Near the front, the time integral of w grows as the square of the distance from it.
GridFrame::Array front_distances(const GridSolution &solution, const Vertices &vertices, double time,
                                 const Scales &scales)
{
  const Cells &cells = solution.cells();
  const std::vector<double> potentials = cells.with_ghosts(solution.fields[all_liquid.potential]);
  return {"front_distance", 1, vertices.means_of([&](int i) {
            const CellMaterial &material = solution.substrate().held[i];
            return scales.depth() * std::sqrt(2 * time * potentials[i] * material.permeability *
                                              cells.held[i].volume / material.pores);
          })};
}
} // namespace

GridFrame grid_frame(const GridSolution &solution, double time, const GridProblem &problem,
                     const Scales &scales)
{
  const Cells &cells = solution.cells();
  const std::vector<Resting::Kept> resting = solution.resting.own_leaves(time, problem);
  const Vertices vertices(cells, resting);
  GridFrame frame{time * scales.time,
                  vertices.corners(),
                  std::vector<float>(3 * vertices.places().size()),
                  vertices.connectivity(),
                  {}};
  for (std::size_t i = 0; i < vertices.places().size(); ++i) {
    const auto [x, y, z] = vertices.places()[i];
    const Point plan = scales.coordinates({x, z});
    const Place place = problem.domain.is_sheet()
                            ? Place{plan.z, 0, plan.r}
                            : Place{x * scales.length, y * scales.length,
                                    std::max(z, -problem.model.thickness) * scales.depth()};
    for (int axis = 0; axis < 3; ++axis)
      frame.points[3 * i + written_axis(axis, problem)] = static_cast<float>(place[axis]);
  }

  const std::vector<double> &saturations = solution.plumes.saturations;
  const auto curve_at = [&](int i) -> const Retention & { return solution.substrate().curve(i); };
  const double unit_of_pressure = scales.has_suction ? scales.pressure : 1;
  const auto pressure = [&](int i) {
    // A soil at its residual content has an infinite suction. This is about that of an oven.
    constexpr double least_pressure = -1e6;
    return unit_of_pressure *
           std::max(solution.suction_factors[i] * curve_at(i).pressure(solution.states[i]), least_pressure);
  };
  const auto resting_place = [&](int i) {
    const auto &[corner, size] = resting[i].leaf;
    return meridional(cells.domain.place({corner[0], corner[1], corner[2] + size / 2}));
  };
  const auto resting_pressure = [&](int i) {
    return unit_of_pressure *
           problem.materials.curve(problem.model.medium->layer_at(resting_place(i))).initial_pressure();
  };
  frame.arrays = {{"saturation", 1,
                   vertices.means_of([&](int i) { return saturations[i]; },
                                     [&](int i) { return resting[i].saturation; })},
                  {"pressure", 1, vertices.means_of(pressure, resting_pressure)},
                  velocities(solution, vertices, problem, scales)};
  const bool has_contents = scales.si || !problem.materials.is_sharp() || problem.domain.is_column();
  if (has_contents)
    frame.arrays.push_back({"water_content", 1,
                            vertices.means_of(
                                [&](int i) {
                                  return water_content(curve_at(i).at(solution.states[i]).value.saturation,
                                                       meridional(cells.held[i].centre), problem, scales);
                                },
                                [&](int i) {
                                  return water_content(resting[i].saturation, resting_place(i), problem,
                                                       scales);
                                })});
  if (problem.takes(Shortcut::single_step))
    frame.arrays.push_back(front_distances(solution, vertices, time, scales));
  if (has_contents && scales.has_suction) {
    GridFrame::Array head{"head", 1, frame.arrays[1].values};
    for (float &value : head.values)
      value *= static_cast<float>(scales.head() / scales.pressure);
    frame.arrays.push_back(std::move(head));
  }
  Process::Shown at_rest = solution.shown_at_rest(resting, problem);
  for (const auto &[name, values] : solution.shown(problem))
    frame.arrays.push_back({name, 1,
                            vertices.means_of([&own = values](int i) { return own[i]; },
                                              [&own = at_rest[name]](int i) { return own.at(i); })});
  return frame;
}
} // namespace imbibe
