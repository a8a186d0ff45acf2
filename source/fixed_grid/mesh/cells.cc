#include <imbibe/collective.h>
#include <imbibe/fixed_grid/mesh/cells.h>

#include <map>

namespace imbibe
{
namespace
{
/// No link loses more than this share of its conductance to correct_at_size_changes().
constexpr double largest_correction = 0.95;

double copies_at(double radius, const GridProblem &problem)
{
  return problem.three_dimensional ? (problem.mirrored[0] ? 2 : 1) * (problem.mirrored[1] ? 2 : 1)
                                   : 2 * pi * radius;
}

std::optional<Link> link_across(const Face &face, const Cells &cells, const GridProblem &problem)
{
  const GridCell &low = cells.held[face.low];
  const GridCell &high = cells.held[face.high];
  if (low.volume == 0 || high.volume == 0)
    return std::nullopt;
  if (face.axis != 2 && -std::min(low.centre[2], high.centre[2]) < problem.model.insertion_depth &&
      problem.is_within_wall(low.centre) != problem.is_within_wall(high.centre))
    return std::nullopt;
  const GridCell &small = cells.leaves[face.low].size < cells.leaves[face.high].size ? low : high;
  const double radius = face.axis == 0 ? low.centre[0] + low.size[0] / 2 : small.centre[0];
  const double area = face.axis == 2 ? small.volume / small.size[2]
                                     : (problem.three_dimensional ? small.size[1 - face.axis] : 1) *
                                           small.size[2] * copies_at(radius, problem);
  const double conductance = area / (half_resistance(low, face.axis) + half_resistance(high, face.axis));

  const double gravity = face.axis == 2 ? problem.model.gravity : 0;
  const double fall = std::abs(gravity) * conductance * (low.size[2] + high.size[2]) / 2;
  return gravity > 0 ? Link{face.high, face.low, face.axis, area, conductance, fall, -1, -1}
                     : Link{face.low, face.high, face.axis, area, conductance, fall, -1, -1};
}

bool are_siblings(const Leaf &a, const Leaf &b, int axis)
{
  return a.size == b.size &&
         std::floor(a.corner[axis] / (2 * a.size)) == std::floor(b.corner[axis] / (2 * b.size));
}

/// The small cells beside a large one lie off its centre line, so a gradient along their common side would
/// send a false flow from one of them to the other through it. Taking as much from their own link makes the
/// scheme exact for linear potentials, and keeps it symmetric and monotone.
void correct_at_size_changes(Cells &cells)
{
  std::array<std::vector<double>, 3> to_larger;
  to_larger.fill(std::vector<double>(cells.held.size()));
  for (const Link &link : cells.links)
    if (const double from = cells.leaves[link.from].size, to = cells.leaves[link.to].size; from != to)
      to_larger[link.axis][from < to ? link.from : link.to] = link.conductance;
  for (std::vector<double> &conductances : to_larger)
    cells.halo.fill_ghosts(conductances);

  for (Link &link : cells.links) {
    double detour = 0;
    for (int axis = 0; axis < 3; ++axis)
      if (const double from = to_larger[axis][link.from], to = to_larger[axis][link.to];
          axis != link.axis && from * to > 0)
        detour += from * to / (from + to);
    if (detour > 0 && are_siblings(cells.leaves[link.from], cells.leaves[link.to], link.axis))
      link.conductance -= std::min(detour, largest_correction * link.conductance);
  }
}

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

/// The cells lie at few heights, so they are dealt out to those.
void sort_downhill(Cells &cells, double gravity)
{
  std::map<double, std::vector<int>> levels;
  for (const int i : cells.downhill)
    levels[-gravity * cells.held[i].centre[2]].push_back(i);
  auto next = cells.downhill.begin();
  for (const auto &[height, level] : levels)
    next = std::copy(level.begin(), level.end(), next);
}
} // namespace

GridCell cell_of(const Leaf &leaf, const Lattice &lattice, const GridProblem &problem)
{
  const Place &corner = leaf.corner;
  Place low = lattice.place(corner);
  const Place high = lattice.place(
      {corner[0] + leaf.size, problem.three_dimensional ? corner[1] + leaf.size : 0, corner[2] + leaf.size});
  const bool is_below_bottom = high[2] <= -problem.model.thickness;
  low[2] = is_below_bottom ? low[2] : std::max(low[2], -problem.model.thickness);

  GridCell cell{{}, {}, 0, 0, 1, 0};
  for (int axis = 0; axis < 3; ++axis) {
    cell.centre[axis] = (low[axis] + high[axis]) / 2;
    cell.size[axis] = high[axis] - low[axis];
  }
  if (is_below_bottom || lattice.window.hides(leaf))
    return cell;
  const Medium &medium = *problem.model.medium;
  const Point at = meridional(cell.centre);
  cell.volume =
      cell.size[0] * (problem.three_dimensional ? cell.size[1] : 1) * cell.size[2] * copies_at(at.r, problem);
  if (!problem.three_dimensional && corner[0] <= lattice.window.core())
    cell.volume += pi * square(low[0]) * cell.size[2];
  try {
    cell.pores = cell.volume * medium.porosity(at);
    cell.permeability = medium.permeability(at);
  } catch (const StageFailure &) { // That matters only once the cell is wet; see largest_contrast().
    cell.pores = cell.volume;
  }
  cell.layer = static_cast<int>(medium.layer_at(at));
  return cell;
}

Cells::Cells(Leaves share, Lattice placing, const GridProblem &problem)
    : lattice(std::move(placing)), halo(std::move(share.halo)), leaves(std::move(share.held)),
      downhill(n_owned())
{
  held.reserve(leaves.size());
  for (const Leaf &leaf : leaves)
    held.push_back(cell_of(leaf, lattice, problem));
  links.reserve(share.faces.size());
  for (const Face &face : share.faces)
    if (const std::optional<Link> link = link_across(face, *this, problem))
      links.push_back(*link);
  correct_at_size_changes(*this);
  lay_out_matrix(*this);

  std::iota(downhill.begin(), downhill.end(), 0);
  std::copy_if(downhill.begin(), downhill.end(), std::back_inserter(surface),
               [&](int i) { return held[i].is_at_surface() && held[i].volume > 0; });
  for (int i = 0; i < n_owned() && problem.model.ends_at_water_table; ++i)
    if (held[i].volume > 0 && held[i].bottom() > (1 - 1e-9) * problem.model.thickness)
      on_table.push_back(i);
  if (problem.model.gravity != 0)
    sort_downhill(*this, problem.model.gravity);
}
} // namespace imbibe
