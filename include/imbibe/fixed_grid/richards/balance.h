#pragma once

#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/fixed_grid/richards/front_loss.h>
#include <imbibe/fixed_grid/richards/link_flow.h>
#include <imbibe/fixed_grid/richards/supply.h>
#include <imbibe/linear/split_solver.h>

namespace imbibe
{
/// The Background over one step, for the cells held. It is empty if there is none.
struct BackgroundStep
{
  double start_time = 0;
  std::vector<double> start; ///< The states at the step's two ends.
  std::vector<double> end;
  std::vector<double> calm; ///< From 1 where the reservoir has not been felt, to 0 where it has.
};

/// Collective.
BackgroundStep background_during(double time, double length, const Field &field, const GridProblem &problem);

/// One step's data.
struct GridStep
{
  double length;
  std::vector<GridPool> pools;
  std::vector<Inlet> inlets;

  /// The step's length over its sum with the one before; 0 to forget that one. See Balance.
  double bdf2_weight = 0;

  /// It is so short that only its rates are wanted.
  bool is_instant = false;
  double cell_height = 0; ///< The most in the wetted region.
  BackgroundStep background = {};
  std::shared_ptr<const FrontLoss> front_loss = nullptr; ///< Unless the angle is constant.
};

/// The liquid's balance in each cell over a step. The flow is linear in w and in kappa, so with their means
/// over the step the balance would be exact. For a sharp front the mean w is itself the unknown, since it is
/// positive just where the cell ends up full. With a retention curve it is extrapolated to the step's end
/// from the step before, which is BDF2. The mean kappa is the trapezoidal rule's, unless that would draw more
/// from a cell than it holds.
///
/// With a Background, the balance is that of the liquid beyond it. From each flow the background's is taken:
/// the true one where the reservoir has been felt, and elsewhere what this grid makes of it, so that nothing
/// is left.
class Balance
{
public:
  Balance(const Cells &cells, const GridProblem &problem, const std::vector<Contents> &start,
          const GridStep &step);

  /// At the states of all cells held, and of the pump's pool if there is one. Unless the junctions may
  /// switch, each keeps its last form. Collective only in that the states' ghosts must be filled.
  void evaluate(const std::vector<double> &states, double pump_state, bool may_switch);

  /// Whether the last evaluation kept a junction that no longer holds.
  bool has_stale_junction() const { return has_stale_junction_; }

  /// Of the own cells: the rate of storing, plus the outflow.
  const std::vector<double> &residual() const { return residual_; }
  const SparseRows &jacobian() const { return jacobian_; }
  Roles roles() const;

  /// This rank's share of the liquid that moves in a unit of time, and of the rounding errors in the
  /// residual.
  double residual_scale() const { return residual_scale_; }
  double rounding() const { return rounding_; }

  const std::vector<Wetness> &means() const { return means_; }
  const std::vector<LinkFlow> &inflows() const { return inflows_; } ///< Of each inlet.
  double inflow_by_cell(std::size_t inlet) const;
  double inflow_by_pump(std::size_t inlet) const;
  double evaporation() const { return evaporation_; }
  double drainage() const { return drainage_; } ///< Into a water table.

  /// The mean w that the background has in a cell.
  double background_potential(int cell) const
  {
    return background_potentials_.empty() ? 0 : background_potentials_[cell];
  }

  /// Along each link, in its direction.
  std::vector<double> link_flows();

private:
  double background_potential_at(std::size_t cell, double steps) const;
  void take_background();
  void take_background_flows();
  LinkFlow flow_to_table(int cell) const;
  void add_table();
  void take_means(const std::vector<double> &states);
  LinkFlow flow_along(std::size_t link, bool may_switch);
  LinkFlow darcy_flow(std::size_t link, bool may_switch);
  double pool_pressure() const;
  double centring(const Link &link) const;
  void add_links(bool may_switch);
  void add_surface();
  double &diagonal(int cell) { return jacobian_.values[jacobian_.starts[cell]]; }

  const Cells &cells_;
  const GridProblem &problem_;
  const GridStep &step_;
  const bool is_sharp_;
  std::vector<double> start_saturations_;
  std::vector<double> start_permeabilities_;
  std::vector<double> earlier_potentials_;
  std::vector<double> draining_weights_; ///< Of the start's kappa in the mean, while it falls.
  std::vector<double> conductance_sums_;
  std::vector<double> outlets_;    ///< The outflow at full permeability.
  std::vector<double> bare_areas_; ///< Of the surface's cells.

  // The background's. Its flows are those along the links, out of the surface's cells, and into the water
  // table.
  std::vector<Wetness> background_starts_; ///< With w over the step before.
  std::vector<double> background_rises_;   ///< In the saturation.
  std::vector<double> background_potentials_;
  std::vector<double> background_flows_;
  std::vector<double> background_evaporation_;
  std::vector<double> background_drainage_;

  std::vector<Wetness> means_; ///< But the saturation is that at the end.
  std::vector<Wetness> slopes_;
  std::vector<double> gentle_limits_; ///< Of each layer; see centring().
  std::vector<double> gentle_means_;  ///< The mean of kappa, cut off at that limit.
  std::vector<double> gentle_slopes_;
  Retention::Tangent pump_{};
  std::vector<Junction> junctions_;
  bool has_stale_junction_ = false;
  std::vector<double> residual_;
  SparseRows jacobian_;
  std::vector<LinkFlow> inflows_;
  double evaporation_ = 0;
  double drainage_ = 0;
  double residual_scale_ = 0;
  double rounding_ = 0;
};
} // namespace imbibe
