#include <imbibe/io/grid_frame.h>

namespace imbibe
{
namespace
{
/// Cells' values to their vertices. Each vertex takes the mean of the cells held that have it as a corner.
class Vertices
{
public:
  Vertices(const Cells &cells, bool three_dimensional) : cells_(cells), corners_(three_dimensional ? 8 : 4)
  {
    std::vector<std::pair<Place, std::size_t>> all;
    for (std::size_t i = 0; i < cells.held.size(); ++i)
      for (int corner = 0; corner < corners_; ++corner)
        all.emplace_back(corner_of(cells.leaves[i], corner), all.size());
    std::sort(all.begin(), all.end());
    numbers_.resize(all.size());
    for (const auto &[place, index] : all) {
      if (places_.empty() || places_.back() != place)
        places_.push_back(place);
      numbers_[index] = static_cast<std::int32_t>(places_.size()) - 1;
    }
  }

  int corners() const { return corners_; }
  const std::vector<Place> &places() const { return places_; }

  std::vector<std::int32_t> connectivity() const
  {
    std::vector<std::int32_t> listed;
    for (int i = 0; i < cells_.n_owned(); ++i)
      if (cells_.held[i].volume > 0)
        listed.insert(listed.end(), numbers_.begin() + i * corners_, numbers_.begin() + (i + 1) * corners_);
    return listed;
  }

  std::vector<float> means_of(const std::function<double(int)> &value) const
  {
    std::vector<double> sums(places_.size());
    std::vector<int> counts(places_.size());
    for (int i = 0; i < static_cast<int>(cells_.held.size()); ++i)
      if (cells_.held[i].volume > 0)
        for (int corner = 0; corner < corners_; ++corner) {
          sums[numbers_[i * corners_ + corner]] += value(i);
          ++counts[numbers_[i * corners_ + corner]];
        }
    std::vector<float> means(sums.size());
    for (std::size_t i = 0; i < sums.size(); ++i)
      means[i] = static_cast<float>(sums[i] / std::max(counts[i], 1));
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
  int corners_;
  std::vector<Place> places_;
  std::vector<std::int32_t> numbers_;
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
  const Vertices vertices(cells, problem.three_dimensional);
  GridFrame frame{time * scales.time,
                  vertices.corners(),
                  std::vector<float>(3 * vertices.places().size()),
                  vertices.connectivity(),
                  {}};
  const Lattice lattice(problem);
  for (std::size_t i = 0; i < vertices.places().size(); ++i) {
    const auto [x, y, z] = lattice.place(vertices.places()[i]);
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
  frame.arrays = {{"saturation", 1, vertices.means_of([&](int i) { return saturations[i]; })},
                  {"pressure", 1, vertices.means_of(pressure)},
                  velocities(solution, vertices, problem, scales)};
  if (scales.si || !problem.is_sharp())
    frame.arrays.push_back({"water_content", 1, vertices.means_of([&](int i) {
                              return water_content(problem.background ? solution.flow.means[i].saturation
                                                                      : saturations[i],
                                                   meridional(cells.held[i].centre), problem, scales);
                            })});
  if (problem.needs_no_steps)
    frame.arrays.push_back(front_distances(solution, vertices, time, scales));
  return frame;
}
} // namespace imbibe
