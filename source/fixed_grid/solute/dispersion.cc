#include <imbibe/fixed_grid/mesh/cell_solver.h>
#include <imbibe/fixed_grid/solute/dispersion.h>
#include <imbibe/fixed_grid/solute/flux_correction.h>

namespace imbibe
{
namespace
{
/// What is left of the residual is solute that is not conserved.
constexpr double spreading_reduction = 1e-11;

/// A cell acts on its neighbours if their share of a change in it is at least this.
constexpr double least_spreading = 0.3;
} // namespace

Dispersion::Dispersion(const Stencil &stencil, const Currents &currents, const Mixing &mixing)
    : stencil_(stencil), cells_(stencil.cells), matrix_(cells_.pattern), conductance_sums_(cells_.n_held())
{
  matrix_.values.resize(matrix_.columns.size());
  conduits_.reserve(stencil.pairs.size());
  for (const Stencil::Pair &pair : stencil.pairs) {
    const Link &link = cells_.links[pair.link];
    const double area = std::copysign(link.area, pair.offset[pair.axis]);
    Place flux{};
    for (const int axis : stencil.axes)
      flux[axis] =
          mixing.stretches[axis] *
          (axis == pair.axis ? currents.link_flows[pair.link] / area
                             : (currents.fluxes[axis][pair.from] + currents.fluxes[axis][pair.to]) / 2);
    const double speed = std::sqrt(square(flux[0]) + square(flux[1]) + square(flux[2]));
    const double from = mixing.diffusion[pair.from];
    const double to = mixing.diffusion[pair.to];
    const double plain = mixing.transverse * speed + (from > 0 ? 2 * from * to / (from + to) : 0);
    const double along = speed > 0 ? (mixing.longitudinal - mixing.transverse) * flux[pair.axis] / speed : 0;
    const auto tensor = [&](int axis) {
      return ((axis == pair.axis ? plain : 0) + along * flux[axis]) /
             (mixing.stretches[pair.axis] * mixing.stretches[axis]);
    };

    Conduit &conduit = conduits_.emplace_back(Conduit{area * tensor(pair.axis) / pair.offset[pair.axis], {}});
    for (const int axis : stencil.axes) // Cells of two sizes lie beside each other's centre lines.
      conduit.across[axis] =
          axis == pair.axis ? 0 : conduit.conductance * pair.offset[axis] - area * tensor(axis);
    for (const auto &[row, entry] : {std::pair(link.from, link.forward), {link.to, link.backward}})
      if (entry >= 0) {
        conductance_sums_[row] += conduit.conductance;
        matrix_.values[entry] = -conduit.conductance;
      }
  }
}

/// In the own cells' concentrations.
std::vector<double> Dispersion::changes_in(double time, const std::vector<double> &rooms,
                                           const std::vector<double> &first)
{
  std::vector<double> load(cells_.n_held());
  for (std::size_t k = 0; k < conduits_.size(); ++k) {
    const Stencil::Pair &pair = stencil_.pairs[k];
    const double flow = conduits_[k].conductance * (first[pair.from] - first[pair.to]);
    load[pair.from] -= flow;
    load[pair.to] += flow;
  }
  load.resize(cells_.n_owned());
  Roles roles{std::vector<char>(load.size()), std::vector<double>(load.size()), false, true};
  for (std::size_t i = 0; i < load.size(); ++i) {
    const double own = conductance_sums_[i] > 0 ? conductance_sums_[i] + rooms[i] / time : 1;
    matrix_.values[matrix_.starts[i]] = own;
    roles.is_coupled[i] = static_cast<char>(conductance_sums_[i] > least_spreading * own);
    roles.potential_slopes[i] = roles.is_coupled[i];
  }
  constexpr CellSolver::Habits habits{0, 1, false};
  return CellSolver(
             cells_, matrix_, [&] { return roles; }, habits, core_)
      .solve(load, spreading_reduction);
}

std::vector<double> Dispersion::cross_moves(double time, const std::vector<double> &last) const
{
  const std::array<std::vector<double>, 3> gradients = stencil_.gradients(last);
  std::vector<double> moves(conduits_.size());
  for (std::size_t k = 0; k < moves.size(); ++k)
    for (const int axis : stencil_.axes)
      moves[k] += time * conduits_[k].across[axis] *
                  (gradients[axis][stencil_.pairs[k].from] + gradients[axis][stencil_.pairs[k].to]) / 2;
  return moves;
}

void Dispersion::spread(double time, const std::vector<double> &rooms, std::vector<double> &amounts)
{
  const std::vector<double> first = concentrations_in(amounts, rooms, cells_);
  const std::vector<double> changes = changes_in(time, rooms, first);
  for (std::size_t i = 0; i < amounts.size(); ++i)
    amounts[i] = std::max(0., amounts[i] + rooms[i] * changes[i]);
  if (cells_.domain.is_column())
    return;
  const std::vector<double> last = concentrations_in(amounts, rooms, cells_);
  FluxCorrection(stencil_, first, last, rooms).apply_in_full(cross_moves(time, last), amounts);
}
} // namespace imbibe
