#pragma once

#include <imbibe/fixed_grid/hysteresis/curve_histories.h>
#include <imbibe/fixed_grid/hysteresis/sharp_histories.h>
#include <imbibe/fixed_grid/richards/front_loss.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/richards/process.h>
#include <imbibe/linear/split_solver.h>

namespace imbibe
{
/// One step's data.
struct GridStep
{
  double start_time = 0;
  double length = 0;
  std::vector<GridPool> pools = {};
  std::vector<Inlet> inlets = {};
  std::vector<const Boundary *> boundaries = {};

  /// The step's length over its sum with the one before; 0 if there is none. See Balance.
  double bdf2_weight = 0;

  /// It is so short that only its rates are wanted.
  bool is_for_rates = false;

  std::shared_ptr<const FrontLoss> front_loss = nullptr; ///< Unless the angle is constant.

  Interval times() const { return {start_time, start_time + length}; }
};

/// The balance of all the liquid in each cell over a step, by Richards's equation in Kirchhoff's potential w:
///
///     porosity dS/dt = div(k (grad w + gravity kappa z)),   with S and kappa functions of w.
///
/// The flow is linear in w and in kappa, so with their means over the step the balance would be exact. For a
/// sharp front the mean w is itself the unknown, since it is positive just where the cell ends up full. With
/// a retention curve it is extrapolated to the step's end from the step before, which is BDF2. The mean kappa
/// is the trapezoidal rule's, unless that would draw more from a cell than it holds.
class Balance
{
public:
  /// The substrate and the step must outlive it. Collective.
  Balance(const Substrate &substrate, const Liquid &start, const GridStep &step);

  /// At the states of all cells held, and of the pump's pool if there is one. Unless the junctions may
  /// switch, each keeps its last form.
  void evaluate(const std::vector<double> &states, double pump_state, bool may_switch);

  /// From now on, if liquid hangs. That changes the Jacobian alone, and so not the solution. Returns whether
  /// it could.
  bool regularise_more();

  /// With hysteresis, what is called a cell's state is its unknown there.
  const CellHistories *histories() const
  {
    if (sharp_histories_)
      return &*sharp_histories_;
    return curve_histories_ ? &*curve_histories_ : nullptr;
  }

  /// Whether the last evaluation kept a junction that no longer holds.
  bool has_stale_junction() const { return has_stale_junction_; }

  /// Of the own cells: the rate of storing, plus the outflow.
  const std::vector<double> &residual() const { return residual_; }
  const SparseRows &jacobian() const { return jacobian_; }
  Roles roles() const;

  /// This rank's share of the liquid that moves in a unit of time.
  double turnover() const { return turnover_; }

  /// This rank's sum of the residuals, as far as rounding does not explain them.
  double imbalance(const std::vector<double> &states) const;

  /// What the own cells hold at the end.
  Liquid liquid(const std::vector<double> &states) const;

  const std::vector<double> &link_flows() const { return link_flows_; } ///< In each link's direction.
  const std::vector<double> &outflows() const { return outflows_; }     ///< This rank's, by each boundary.
  const std::vector<FaceFlow> &face_flows() const { return face_flows_; }
  /// Of each inlet, with its derivatives by the pump's unknown and by the cell's state.
  const std::vector<FlowSlopes> &inflows() const { return inflows_; }

  /// Whether that unknown is the pump's potential, in place of its state. Nothing else counts if it is
  /// buried, or if its pool stays full under suction.
  bool pump_goes_by_potential() const;

private:
  /// Calls a function of a boundary's number, a cell and its Boundary::Flow, given each cell's wetness.
  template <typename WetnessOf, typename Visit>
  void for_boundary_flows(const WetnessOf &wetness_of, const Visit &visit) const;

  /// Into a cell. Gravity's flow passes through a buried inlet as through a mesh, along the link.
  double fall_at(const Inlet &inlet) const;
  void weigh_draining();
  template <typename Histories>
  void take_means(const std::vector<double> &states, std::optional<Histories> &histories);
  LinkFlow sharp_flow(std::size_t link, bool may_switch);
  double pool_pressure() const;
  void add_flow(std::size_t link, double flow, double by_from, double by_to);
  void add_sharp_links(bool may_switch);
  void add_unsaturated_links();
  FlowSlopes plain_flow(std::size_t link) const;
  FlowSlopes stretched_flow(std::size_t link) const;
  FlowSlopes inflow_of(const Inlet &inlet) const;
  void add_inlets();
  void add_boundaries();
  void settle_stiff_inlets();
  /// By the unknown, given the derivatives by the potential and by the permeability, or with a history a
  /// sharp cell's mobility.
  double by_unknown(double by_potential, double by_permeability, int cell) const;

  double &diagonal(int cell) { return jacobian_.values[jacobian_.starts[cell]]; }

  const Substrate &substrate_;
  const Cells &cells_;
  const GridStep &step_;
  std::vector<Wetness> starts_;          ///< With the mean w of the step before.
  std::vector<double> draining_weights_; ///< Of the start's kappa in the mean, while it falls.
  std::vector<double> covered_areas_;    ///< Of the own cells' tops.

  std::vector<Wetness> means_; ///< But the saturation is that at the end.
  std::vector<Wetness> slopes_;
  std::vector<double> end_permeabilities_;
  Retention::Tangent pump_{};
  std::vector<Junction> junctions_;
  bool has_stale_junction_ = false;
  bool has_stalled_ = false;
  std::vector<double> residual_;
  SparseRows jacobian_;
  std::vector<double> link_flows_;
  std::vector<FlowSlopes> inflows_;
  std::optional<SharpHistories> sharp_histories_; ///< There is at most one of these two.
  std::optional<CurveHistories> curve_histories_;
  std::vector<double> outflows_;
  std::vector<FaceFlow> face_flows_;
  double turnover_ = 0;
};
} // namespace imbibe
