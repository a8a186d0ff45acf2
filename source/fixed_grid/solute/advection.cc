#include <imbibe/collective.h>
#include <imbibe/fixed_grid/solute/advection.h>
#include <imbibe/fixed_grid/solute/flux_correction.h>

#include <utility>

namespace imbibe
{
namespace
{
/// A sweep takes the solute across one rank's cells, or once round a loop in the flow.
constexpr int most_sweeps = 1000;
constexpr double sweep_tolerance = 1e-14;

/// Of a cell's outflow in a substep: that which it holds at the start.
double held_share(const Substep &step, const Currents &currents, int cell)
{
  const double passing = step.length * currents.outflows[cell];
  return passing > step.first_rooms[cell] ? step.first_rooms[cell] / passing : 1;
}
} // namespace

std::vector<double> concentrations_in(const std::vector<double> &amounts, const std::vector<double> &rooms,
                                      const Cells &cells)
{
  std::vector<double> values(cells.n_held());
  for (int i = 0; i < cells.n_owned(); ++i)
    values[i] = rooms[i] > 0 ? amounts[i] / rooms[i] : 0;
  cells.halo.fill_ghosts(values);
  return values;
}

Advection::Advection(const Stencil &stencil, const Currents &currents)
    : stencil_(stencil), cells_(stencil.cells), currents_(currents), starts_(cells_.n_owned() + 1)
{
  const auto for_flows = [&](const auto &visit) {
    for (std::size_t index = 0; index < cells_.links.size(); ++index) {
      const Link &link = cells_.links[index];
      const double flow = currents.link_flows[index];
      if (const int taker = flow > 0 ? link.to : link.from; flow != 0 && taker < cells_.n_owned())
        visit(taker, Tributary{link.from + link.to - taker, std::abs(flow)});
    }
  };
  for_flows([&](int taker, Tributary) { ++starts_[taker + 1]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  tributaries_.resize(starts_.back());
  std::vector<int> next = starts_;
  for_flows([&](int taker, Tributary tributary) { tributaries_[next[taker]++] = tributary; });
  sort_downstream();
}

/// By a search upstream, depth first.
void Advection::sort_downstream()
{
  std::vector<char> is_seen(cells_.n_owned());
  std::vector<int> next = starts_;
  std::vector<int> path;
  for (int first = 0; first < cells_.n_owned(); ++first) {
    if (std::exchange(is_seen[first], 1) == 0)
      path.push_back(first);
    while (!path.empty())
      if (const int cell = path.back(); next[cell] == starts_[cell + 1]) {
        downstream_.push_back(cell);
        path.pop_back();
      } else if (const int above = tributaries_[next[cell]++].cell;
                 above < cells_.n_owned() && std::exchange(is_seen[above], 1) == 0)
        path.push_back(above);
  }
}

double Advection::inflow_to(int cell, const std::vector<double> &released) const
{
  double sum = 0;
  for (int k = starts_[cell]; k < starts_[cell + 1]; ++k)
    sum += tributaries_[k].flow * released[tributaries_[k].cell];
  return sum;
}

/// Given the first concentrations, and the amounts with what comes from outside.
std::vector<double> Advection::released_in(const Substep &step, const std::vector<double> &first,
                                           const std::vector<double> &available) const
{
  std::vector<int> flushed;
  std::copy_if(downstream_.begin(), downstream_.end(), std::back_inserter(flushed),
               [&](int i) { return held_share(step, currents_, i) < 1; });
  std::vector<double> released = first;
  bool has_changed = true;
  for (int sweep = 0; sweep < most_sweeps && has_changed; ++sweep) {
    has_changed = false;
    for (const int i : flushed) {
      const double passing = step.length * currents_.outflows[i];
      const double own = step.first_rooms[i];
      const double rest = std::max(0., available[i] - own * first[i]) + step.length * inflow_to(i, released);
      const double last = rest / (step.last_rooms[i] + passing - own);
      const double mean = (own * first[i] + (passing - own) * last) / passing;
      has_changed = std::abs(mean - std::exchange(released[i], mean)) > sweep_tolerance * mean || has_changed;
    }
    cells_.halo.fill_ghosts(released);
    has_changed = on_any_rank(has_changed, cells_.communicator());
  }
  return released;
}

/// What Leonard's QUICKEST scheme moves beyond the upstream cell's own concentration.
std::vector<double> Advection::corrections(const Substep &step, const std::vector<double> &first) const
{
  const std::array<std::vector<double>, 3> gradients = stencil_.gradients(first);
  std::vector<double> moves(stencil_.pairs.size());
  for (std::size_t k = 0; k < moves.size(); ++k) {
    const Stencil::Pair &pair = stencil_.pairs[k];
    const double flow = currents_.link_flows[pair.link];
    const int giver = flow > 0 ? pair.from : pair.to;
    if (flow == 0 || step.first_rooms[giver] == 0)
      continue;
    const GridCell &cell = cells_.held[giver];
    const double direction = flow > 0 ? 1 : -1;
    const double time = step.length * held_share(step, currents_, giver);
    const double way_per_flux = time * cell.volume / step.first_rooms[giver];
    const bool is_larger = cells_.leaves[giver].size > cells_.leaves[pair.from + pair.to - giver].size;

    double excess = 0;
    double rise = first[pair.to] - first[pair.from];
    for (const int axis : stencil_.axes)
      if (axis != pair.axis) {
        const double aside = is_larger ? direction * pair.offset[axis] : 0;
        excess += gradients[axis][giver] * (aside - way_per_flux * currents_.fluxes[axis][giver] / 2);
        rise -= gradients[axis][giver] * pair.offset[axis];
      }
    const double size = cell.size[pair.axis];
    const double courant =
        std::min(1., way_per_flux * std::abs(flow) / (cells_.links[pair.link].area * size));
    const double ahead = rise / pair.offset[pair.axis];
    const double behind = 2 * gradients[pair.axis][giver] - ahead;
    excess += std::copysign(size, direction * pair.offset[pair.axis]) * (1 - courant) *
              ((2 - courant) * ahead + (1 + courant) * behind) / 6;
    moves[k] = time * flow * excess;
  }
  return moves;
}

std::vector<double> Advection::carry(const Substep &step, const std::vector<double> &supplied,
                                     std::vector<double> &amounts) const
{
  std::vector<double> first = concentrations_in(amounts, step.first_rooms, cells_);
  for (std::size_t i = 0; i < amounts.size(); ++i)
    amounts[i] += supplied[i];
  std::vector<double> released = released_in(step, first, amounts);
  for (int i = 0; i < cells_.n_owned(); ++i)
    amounts[i] = std::max(
        0., amounts[i] + step.length * (inflow_to(i, released) - currents_.outflows[i] * released[i]));

  const std::vector<double> last = concentrations_in(amounts, step.last_rooms, cells_);
  // A cell that is only now being wetted has had no concentration to speak of.
  constexpr double least_share = 0.1;
  for (std::size_t i = 0; i < first.size(); ++i)
    first[i] = step.first_rooms[i] < least_share * step.last_rooms[i] ? last[i] : first[i];
  std::vector<double> moves = corrections(step, first);
  FluxCorrection(stencil_, first, last, step.last_rooms).apply(moves, amounts);
  return released;
}
} // namespace imbibe
