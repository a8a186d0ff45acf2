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
  Vertices(const Cells &cells, const std::vector<Resting::Kept> &resting, bool three_dimensional)
      : cells_(cells), corners_(three_dimensional ? 8 : 4),
        numbers_(corners_ * (cells.held.size() + resting.size()), -1)
  {
    std::unordered_map<Place, std::int32_t, boost::hash<Place>> known;
    for (std::size_t i = 0; i < cells.held.size() + resting.size(); ++i) {
      const Resting::Kept cell =
          i < cells.held.size() ? Resting::Kept{cells.leaves[i], 0, 0} : resting[i - cells.held.size()];
      for (int corner = 0; corner < corners_ && (i >= cells.held.size() || cells.held[i].volume > 0);
           ++corner) {
        const auto [vertex, is_new] = known.try_emplace(corner_of(cell.leaf, corner), known.size());
        numbers_[i * corners_ + corner] = vertex->second;
        if (is_new) {
          Place &place = places_.emplace_back(cells.lattice.place(vertex->first));
          place[0] = three_dimensional || vertex->first[0] > cells.lattice.window.core() ? place[0] : 0;
          // The surface stays until its cells would be half drained.
          place[2] -= place[2] == 0 && cell.sunk < cells.lattice.unit() * cell.leaf.size / 2 ? 0 : cell.sunk;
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

  /// Given the value in a cell held, and in a resting one.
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
        for (int corner = 0; corner < corners_; ++corner) {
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
  /// In VTK's order: round the first two axes, and then along the third.
  Place corner_of(const Leaf &leaf, int corner) const
  {
    Place place = leaf.corner;
    place[0] += corner % 4 == 1 || corner % 4 == 2 ? leaf.size : 0;
    place[corners_ == 4 ? 2 : 1] += corner % 4 >= 2 ? leaf.size : 0;
    place[2] += corner >= 4 ? leaf.size : 0;
    return place;
  }

  const Cells &cells_;
  std::ptrdiff_t corners_;
  std::vector<Place> places_;
  std::vector<std::int32_t> numbers_; ///< Of each cell's corners; -1 if it has no volume.
};

/// The flux through each cell held: the mean of its two sides' across each axis.
std::array<std::vector<double>, 3> cell_fluxes(const GridSolution &solution)
{
  const Cells &cells = *solution.field.cells;
  std::array<std::vector<double>, 3> fluxes;
  fluxes.fill(std::vector<double>(cells.held.size()));
  const auto add = [&](int i, int axis, double flow) {
    fluxes[axis][i] += flow * cells.held[i].size[axis] / (2 * cells.held[i].volume);
  };
  for (std::size_t index = 0; index < cells.links.size(); ++index) {
    const Link &link = cells.links[index];
    const bool rises = cells.held[link.to].centre[link.axis] > cells.held[link.from].centre[link.axis];
    for (const int i : {link.from, link.to})
      add(i, link.axis, (rises ? 1 : -1) * solution.flow.link_flows[index]);
  }
  for (std::size_t index = 0; index < solution.instant.inlets.size(); ++index)
    add(solution.instant.inlets[index].cell, 2, -solution.flow.inflows[index]);
  for (std::vector<double> &values : fluxes)
    cells.halo.fill_ghosts(values);
  return fluxes;
}

/// An axisymmetric section lies in the x-y plane.
int written_axis(int axis, const GridProblem &problem)
{
  return problem.three_dimensional || axis == 0 ? axis : 3 - axis;
}

GridFrame::Array velocities(const GridSolution &solution, const Vertices &vertices,
                            const GridProblem &problem, const Scales &scales)
{
  GridFrame::Array array{"velocity", 3, std::vector<float>(3 * vertices.places().size())};
  const std::array<std::vector<double>, 3> fluxes = cell_fluxes(solution);
  for (int axis = 0; axis < 3; ++axis) {
    const double scale = scales.flux() * (axis == 2 ? scales.stretch : 1);
    const std::vector<float> means = vertices.means_of([&](int i) { return scale * fluxes[axis][i]; });
    for (std::size_t i = 0; i < means.size(); ++i)
      array.values[3 * i + written_axis(axis, problem)] = means[i];
  }
  return array;
}

/// Near the front, the time integral of w grows as the square of the distance from it.
GridFrame::Array front_distances(const GridSolution &solution, const Vertices &vertices, double time,
                                 const Scales &scales)
{
  const Cells &cells = *solution.field.cells;
  std::vector<double> squares(cells.held.size());
  for (int i = 0; i < cells.n_owned(); ++i)
    squares[i] = 2 * time * solution.field.contents[i].mean_potential * cells.held[i].permeability *
                 cells.held[i].volume / cells.held[i].pores;
  cells.halo.fill_ghosts(squares);
  return {"front_distance", 1,
          vertices.means_of([&](int i) { return scales.depth() * std::sqrt(squares[i]); })};
}
} // namespace

GridFrame grid_frame(const GridSolution &solution, double time, const GridProblem &problem,
                     const Scales &scales)
{
  const Cells &cells = *solution.field.cells;
  const std::vector<Resting::Kept> resting = solution.field.resting.own_leaves(time, problem);
  const Vertices vertices(cells, resting, problem.three_dimensional);
  GridFrame frame{time * scales.time,
                  vertices.corners(),
                  std::vector<float>(3 * vertices.places().size()),
                  vertices.connectivity(),
                  {}};
  for (std::size_t i = 0; i < vertices.places().size(); ++i) {
    const auto [x, y, z] = vertices.places()[i];
    const Place place{x * scales.length, y * scales.length,
                      std::max(z, -problem.model.thickness) * scales.depth()};
    for (int axis = 0; axis < 3; ++axis)
      frame.points[3 * i + written_axis(axis, problem)] = static_cast<float>(place[axis]);
  }

  const std::vector<double> saturations = solution.field.saturations();
  const auto pressure = [&](int i) {
    // A soil at its residual content has an infinite suction. This is about that of an oven.
    constexpr double least_pressure = -1e6;
    return scales.pressure *
           std::max(problem.curves[cells.held[i].layer].pressure(solution.flow.states[i]), least_pressure);
  };
  const auto resting_place = [&](int i) {
    const auto &[corner, size] = resting[i].leaf;
    return meridional(cells.lattice.place({corner[0], corner[1], corner[2] + size / 2}));
  };
  const auto resting_pressure = [&](int i) {
    return scales.pressure *
           problem.curves[problem.model.medium->layer_at(resting_place(i))].initial_pressure();
  };
  frame.arrays = {{"saturation", 1,
                   vertices.means_of([&](int i) { return saturations[i]; },
                                     [&](int i) { return resting[i].saturation; })},
                  {"pressure", 1, vertices.means_of(pressure, resting_pressure)},
                  velocities(solution, vertices, problem, scales)};
  if (scales.si || !problem.is_sharp())
    frame.arrays.push_back(
        {"water_content", 1,
         vertices.means_of(
             [&](int i) {
               return water_content(problem.background ? solution.flow.means[i].saturation : saturations[i],
                                    meridional(cells.held[i].centre), problem, scales);
             },
             [&](int i) {
               return water_content(resting[i].saturation, resting_place(i), problem, scales);
             })});
  if (problem.needs_no_steps)
    frame.arrays.push_back(front_distances(solution, vertices, time, scales));
  return frame;
}
} // namespace imbibe
