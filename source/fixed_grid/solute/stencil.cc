#include <imbibe/fixed_grid/solute/stencil.h>

namespace imbibe
{
Stencil::Stencil(const Cells &of, const std::vector<char> &is_wet) : cells(of), axes{2, 0, 1}
{
  axes.resize(cells.domain.dimensions());
  std::vector<std::array<std::array<double, 2>, 3>> areas(cells.n_held()); // on either side along each axis
  for (std::size_t index = 0; index < cells.links.size(); ++index)
    if (const Link &link = cells.links[index]; is_wet[link.from] != 0 && is_wet[link.to] != 0) {
      Pair &pair = pairs.emplace_back(Pair{link.from, link.to, link.axis, index, {}});
      for (const int axis : axes)
        pair.offset[axis] = cells.held[link.to].centre[axis] - cells.held[link.from].centre[axis];
      const int side = pair.offset[link.axis] > 0 ? 1 : 0;
      areas[link.from][link.axis][side] += link.area;
      areas[link.to][link.axis][1 - side] += link.area;
    }
  // A cell's gradient is the mean of the slopes on its two sides.
  for (Pair &pair : pairs)
    for (const int end : {0, 1}) {
      const std::array<double, 2> &own = areas[end == 0 ? pair.from : pair.to][pair.axis];
      const int side = pair.offset[pair.axis] > 0 ? 1 - end : end;
      pair.weights[end] =
          cells.links[pair.link].area / (own[side] * (own[1 - side] > 0 ? 2 : 1) * pair.offset[pair.axis]);
    }
}

std::array<std::vector<double>, 3> Stencil::gradients(const std::vector<double> &values) const
{
  std::array<std::vector<double>, 3> all;
  for (const int axis : axes)
    all[axis].resize(values.size());
  for (const Pair &pair : pairs) {
    const double rise = values[pair.to] - values[pair.from];
    all[pair.axis][pair.from] += pair.weights[0] * rise;
    all[pair.axis][pair.to] += pair.weights[1] * rise;
  }
  for (const int axis : axes)
    cells.halo.fill_ghosts(all[axis]);
  return all;
}
} // namespace imbibe
