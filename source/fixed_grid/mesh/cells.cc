#include <imbibe/fixed_grid/mesh/cells.h>

#include <numeric>

namespace imbibe
{
namespace
{
void lay_out_matrix(Cells &cells)
{
  const int size = cells.n_owned();
  std::vector<int> &starts = cells.pattern.starts;
  starts.assign(size + 1, 1);
  starts[0] = 0;
  for (const Link &link : cells.links)
    for (const int row : {link.from, link.to})
      if (row < size)
        ++starts[row + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  cells.pattern.columns.resize(starts.back());
  std::vector<int> next(starts.begin(), starts.end() - 1);
  const auto add = [&](int row, int column) {
    if (row >= size)
      return -1;
    cells.pattern.columns[next[row]] = column;
    return next[row]++;
  };
  for (int row = 0; row < size; ++row)
    add(row, row);
  for (Link &link : cells.links) {
    link.forward = add(link.from, link.to);
    link.backward = add(link.to, link.from);
  }
}
} // namespace

Cells::Cells(Leaves share, const Domain &placing, std::shared_ptr<const Window> solved, double box_reach)
    : domain(placing), window(std::move(solved)), reach(box_reach), halo(std::move(share.halo)),
      leaves(std::move(share.held))
{
  held.reserve(leaves.size());
  for (const Leaf &leaf : leaves)
    held.push_back(window->cell_of(leaf, domain));
  links.reserve(share.faces.size());
  for (const auto &[low, high, axis] : share.faces)
    if (held[low].volume > 0 && held[high].volume > 0)
      if (const double area = domain.area_between(held[low], held[high], axis); area > 0)
        links.push_back(runs_down(axis) ? Link{high, low, axis, area, -1, -1}
                                        : Link{low, high, axis, area, -1, -1});
  lay_out_matrix(*this);

  const bool has_sides =
      domain.outline.is_finite() && (domain.is_3d() || domain.is_axisymmetric() || domain.is_sheet());
  const double bottom = std::min(domain.depth, -domain.place({0, 0, -reach})[2]);
  for (int i = 0; i < n_owned(); ++i) {
    const GridCell &cell = held[i];
    if (cell.volume == 0)
      continue;
    if (cell.is_at_surface())
      faces[static_cast<int>(FaceName::top)].push_back(i);
    if (cell.bottom() > (1 - 1e-9) * bottom)
      faces[static_cast<int>(FaceName::bottom)].push_back(i);
    if (has_sides && domain.facet_of(cell, FaceName::sides).area > 0)
      faces[static_cast<int>(FaceName::sides)].push_back(i);
    if (std::min(std::abs(cell.top() - domain.inlet_depth), std::abs(cell.bottom() - domain.inlet_depth)) <
        1e-6 * cell.size[2])
      at_inlet_depth.push_back(i);
  }
}

std::vector<double> Cells::with_ghosts(std::vector<double> values) const
{
  values.resize(n_held());
  halo.fill_ghosts(values);
  return values;
}
} // namespace imbibe
