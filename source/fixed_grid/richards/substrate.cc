#include <imbibe/fixed_grid/richards/substrate.h>

#include <map>

namespace imbibe
{
namespace
{
/// No link loses more than this share of its conductance to correct_at_size_changes().
constexpr double largest_correction = 0.95;

/// A link's Peclet number, up to which it is centred. Beyond 2 it would not be monotone.
constexpr double largest_peclet = 1;

bool are_siblings(const Leaf &a, const Leaf &b, int axis)
{
  return a.size == b.size &&
         std::floor(a.corner[axis] / (2 * a.size)) == std::floor(b.corner[axis] / (2 * b.size));
}
} // namespace

Substrate::Substrate(std::shared_ptr<const Cells> on, const Materials &of)
    : materials(of), conductance_sums(on->n_held()), fall_sums(on->n_held()), cells_(std::move(on))
{
  held.reserve(cells_->n_held());
  for (const GridCell &cell : cells_->held)
    held.push_back(materials.of(cell));
  conduits.reserve(cells_->links.size());
  for (const Link &link : cells_->links) {
    const double conductance = 1 / (half_resistance(link.from, link.axis) / area_in(link, link.from) +
                                    half_resistance(link.to, link.axis) / area_in(link, link.to));
    const double drop =
        link.axis == 2 ? (cells_->held[link.from].size[2] + cells_->held[link.to].size[2]) / 2 : 0;
    conduits.push_back({conductance, std::abs(materials.gravity) * conductance * drop});
  }
  correct_at_size_changes();
  for (std::size_t index = 0; index < conduits.size(); ++index) {
    const Link &link = cells_->links[index];
    conductance_sums[link.from] += conduits[index].conductance;
    conductance_sums[link.to] += conduits[index].conductance;
    fall_sums[link.from] += conduits[index].fall;
  }
  if (!materials.is_sharp())
    find_centrings();
  if (materials.is_hydrostatic())
    find_hydrostatic_flows();
}

HalfLink Substrate::half_of(const Link &link, int cell, const Wetness &wetness) const
{
  const double gravity = link.axis == 2 ? std::abs(materials.gravity) : 0;
  const double area = area_in(link, cell);
  return {area / half_resistance(cell, link.axis), area * held[cell].permeability * gravity, curve(cell),
          wetness};
}

LinkFlow Substrate::flow_across_layers(const Link &link, const Wetness &from, const Wetness &to) const
{
  return flow_across_unsaturated(half_of(link, link.from, from), half_of(link, link.to, to));
}

/// The small cells beside a large one lie off its centre line, so a gradient along their common side would
/// send a false flow from one of them to the other through it. Taking as much from their own link makes the
/// scheme exact for linear potentials, and keeps it symmetric and monotone.
void Substrate::correct_at_size_changes()
{
  const Cells &cells = *cells_;
  std::array<std::vector<double>, 3> to_larger;
  to_larger.fill(std::vector<double>(cells.held.size()));
  for (std::size_t index = 0; index < conduits.size(); ++index) {
    const Link &link = cells.links[index];
    if (const double from = cells.leaves[link.from].size, to = cells.leaves[link.to].size; from != to)
      to_larger[link.axis][from < to ? link.from : link.to] = conduits[index].conductance;
  }
  for (std::vector<double> &conductances : to_larger)
    cells.halo.fill_ghosts(conductances);

  for (std::size_t index = 0; index < conduits.size(); ++index) {
    const Link &link = cells.links[index];
    double detour = 0;
    for (int axis = 0; axis < 3; ++axis)
      if (const double from = to_larger[axis][link.from], to = to_larger[axis][link.to];
          axis != link.axis && from * to > 0)
        detour += from * to / (from + to);
    if (detour > 0 && are_siblings(cells.leaves[link.from], cells.leaves[link.to], link.axis))
      conduits[index].conductance -= std::min(detour, largest_correction * conduits[index].conductance);
  }
}

void Substrate::find_centrings()
{
  std::map<std::pair<int, double>, double> limits; // by the layer and the upstream leaf's size
  centrings.resize(conduits.size());
  for (std::size_t index = 0; index < conduits.size(); ++index)
    if (const Link &link = cells_->links[index]; conduits[index].fall > 0 && !is_interface(link)) {
      const double size = cells_->leaves[link.from].size;
      const auto [limit, is_new] = limits.try_emplace({held[link.from].layer, size});
      if (is_new)
        limit->second = curve(link.from).permeability_below_slope(
            largest_peclet / std::abs(materials.gravity * size * cells_->domain.unit()));
      const double height = cells_->held[link.from].size[2];
      centrings[index] = {conduits[index].fall * height / (height + cells_->held[link.to].size[2]),
                          limit->second};
    }
}

void Substrate::find_hydrostatic_flows()
{
  for (std::size_t index = 0; index < conduits.size(); ++index) {
    const Wetness &from = held[cells_->links[index].from].initial;
    const Wetness &to = held[cells_->links[index].to].initial;
    const auto [weight, limit] = centrings[index];
    hydrostatic_flows.push_back(
        darcy_flow(index, from, to).value +
        weight * (std::min(to.relative_permeability, limit) - std::min(from.relative_permeability, limit)));
  }
}
} // namespace imbibe
