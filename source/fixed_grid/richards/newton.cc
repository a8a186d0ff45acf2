#include <imbibe/collective.h>
#include <imbibe/fixed_grid/mesh/cell_solver.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/interrupted.h>

namespace imbibe
{
namespace
{
/// A front gains one cell in each iteration, so only those count that fill no more cells than any before.
constexpr int most_iterations = 100;

/// After this many, junctions switch only when all else has converged. Otherwise they can cycle.
constexpr int free_iterations = 12;

/// While cells still change sides, a linear solve need only tell which.
constexpr double rough_reduction = 1e-2;
constexpr double unsaturated_reduction = 3e-3;

/// With a retention curve one iteration changes a state by at most this share of the wettest.
constexpr double largest_change = 0.4;

/// A nearly full clay conducts ever more while it stores nothing. A long stride drains such a cell, which
/// then drains the next, however short the step is. So a second try goes by this share.
constexpr double cautious_change = 0.03;

/// Late iterations there, under a front law and with hysteresis are damped whenever the residual grows, which
/// breaks cycles.
constexpr double least_damping = 0.05;

/// In units of the suction.
constexpr double largest_pump_state = 1e6;

constexpr CellSolver::Habits habits_when_sharp{0, 3, true};
constexpr CellSolver::Habits habits_with_curves{2000, 3, true};

class Newton
{
public:
  Newton(const Substrate &substrate, const Liquid &start, const GridStep &step, double pump_state, Core &core)
      : substrate_(substrate), cells_(substrate.cells()), is_sharp_(substrate.materials.is_sharp()),
        step_(step), core_(core), balance_(substrate, start, step), states_(cells_.n_held()),
        pump_state_(pump_state), pump_rate_(step.pools.empty() ? std::nullopt : step.pools.front().flow_rate)
  {
    for (int i = 0; i < cells_.n_owned(); ++i)
      states_[i] = balance_.histories() != nullptr ? balance_.histories()->unknown_of(i, start)
                                                   : substrate.held[i].initial_state + start.state[i];
  }

  std::optional<StepEnd> solve(Tolerance tolerance, double stride, PhaseTimes &times)
  {
    double last_excess = Range::unbounded;
    for (int iteration = 0; iteration < most_iterations + advances_; ++iteration) {
      Interrupter::heed();
      cells_.halo.fill_ghosts(states_);
      double excess = evaluate(tolerance, iteration < free_iterations);
      if (excess <= 1 && on_any_rank(balance_.has_stale_junction(), cells_.communicator()))
        excess = evaluate(tolerance, true);
      times.lap(Phase::assembly);
      if (excess <= 1)
        return result(iteration);
      if (std::isnan(excess))
        break;
      const bool has_grown = excess > std::exchange(last_excess, excess);
      if ((!is_sharp_ || step_.front_loss || balance_.histories() != nullptr) && iteration >= free_iterations)
        damping_ = has_grown ? std::max(least_damping, damping_ / 2) : std::min(1., 1.2 * damping_);
      const double to_finish = std::max(0.01 / excess, 1e-11);
      try_update(!is_sharp_     ? std::max(unsaturated_reduction, to_finish)
                 : has_crossed_ ? rough_reduction
                                : to_finish,
                 stride);
      times.lap(Phase::solving);
      if (pump_rate_ && pump_state_ > largest_pump_state && cells_.domain.outline.is_finite())
        throw StageFailure("the sample is full, and takes no more of Reservoir/Flow rate");
    }
    return std::nullopt;
  }

private:
  /// Returns the imbalance over the one allowed.
  double evaluate(Tolerance tolerance, bool may_switch)
  {
    balance_.evaluate(states_, pump_state_, may_switch);
    std::array<double, 4> sums{balance_.imbalance(states_), balance_.turnover(), 0, 0};
    auto &[imbalance, turnover, influx, its_rounding] = sums;
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet) {
      influx += balance_.inflows()[inlet].value;
      its_rounding += 1e-15 * balance_.inflows()[inlet].by_from * pump_state_;
    }
    sum_over_ranks(sums, cells_.communicator());
    pump_shortfall_ = pump_rate_ ? *pump_rate_ - influx : 0;
    return (imbalance + std::max(std::abs(pump_shortfall_) - its_rounding, 0.)) /
           (tolerance.share * std::clamp(turnover + pump_rate_.value_or(0), tolerance.least_turnover,
                                         tolerance.largest_turnover) +
            std::numeric_limits<double>::min());
  }

  /// A shorter step would also get past a linear solve that stalls, but the results would then depend on the
  /// number of ranks, as the multigrid does.
  void try_update(double reduction, double stride)
  {
    try {
      update(reduction, stride);
    } catch (const StageFailure &) {
      if (!balance_.regularise_more())
        throw;
    }
  }

  void update(double reduction, double stride)
  {
    CellSolver solver(
        cells_, balance_.jacobian(), [&] { return balance_.roles(); },
        is_sharp_ ? habits_when_sharp : habits_with_curves, core_);
    std::vector<double> fall = solver.solve(balance_.residual(), reduction); // of the states
    for (double &value : fall)
      value *= damping_;
    if (pump_rate_)
      meet_pump(solver, reduction, fall);
    linear_steps_ = std::max(linear_steps_, solver.most_steps);

    const CellHistories *histories = balance_.histories();
    const double limit = is_sharp_ ? Range::unbounded : stride * wettest();
    std::vector<double> counts(2); // of the cells that change sides, and of the full ones
    for (int i = 0; i < cells_.n_owned(); ++i) {
      const double saturated =
          histories != nullptr ? histories->full(i) : substrate_.curve(i).saturated_state();
      const double change = states_[i] < saturated ? std::clamp(-fall[i], -limit, limit) : -fall[i];
      const double next = histories != nullptr ? histories->stopped(i, states_[i], states_[i] + change)
                                               : stopped_at_kinks(states_[i], states_[i] + change, saturated);
      counts[0] += (next < saturated) != (states_[i] < saturated) ? 1 : 0;
      counts[1] += next < saturated ? 0 : 1;
      states_[i] = next;
    }
    sum_over_ranks(counts, cells_.communicator());
    has_crossed_ = counts[0] > 0;
    advances_ += counts[1] > most_full_ ? 1 : 0;
    most_full_ = std::max(most_full_, counts[1]);
  }

  double wettest() const
  {
    const Retention &fed = substrate_.materials.fed();
    double state = pump_rate_ ? pump_state_ : 0;
    for (const GridPool &pool : step_.pools)
      state = std::max(state, pool.flow_rate ? 0 : fed.state_holding(pool.mean.saturation));
    for (int i = 0; i < cells_.n_owned(); ++i)
      state = std::max(state, states_[i]);
    return std::min(max_over_ranks(state, cells_.communicator()), fed.saturated_state());
  }

  /// The pump's state is one more unknown, and its flow rate one more equation.
  void meet_pump(CellSolver &solver, double reduction, std::vector<double> &fall)
  {
    std::vector<double> push(cells_.n_owned());
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet)
      push[step_.inlets[inlet].cell] += balance_.inflows()[inlet].by_from;
    // The inlet's cells follow the pump closely, and what it gains is the small share by which they do not.
    constexpr double error_in_gain = 0.1;
    constexpr double least_gained_share = 1e-8;
    const std::vector<double> response =
        solver.solve(push, std::min(reduction, error_in_gain * gained_share_));

    std::array<double, 3> sums{};
    auto &[lost, gained, pushed] = sums;
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet) {
      const int i = step_.inlets[inlet].cell;
      lost += balance_.inflows()[inlet].by_to * fall[i];
      gained += balance_.inflows()[inlet].by_from + balance_.inflows()[inlet].by_to * response[i];
      pushed += balance_.inflows()[inlet].by_from;
    }
    sum_over_ranks(sums, cells_.communicator());
    gained_share_ = std::max(least_gained_share, std::abs(gained / pushed));
    const double rise = move_pump((damping_ * pump_shortfall_ + lost) / gained);
    for (int i = 0; i < cells_.n_owned(); ++i)
      fall[i] -= rise * response[i];
  }

  /// Returns how far it has gone, in the terms of Balance::inflows().
  double move_pump(double wanted)
  {
    constexpr double least_share = 0.1;
    const Retention &fed = substrate_.materials.fed();
    if (substrate_.materials.holds_sharply()) { // The state goes on below saturation as the potential does.
      pump_state_ += wanted;
      return wanted;
    }
    if (balance_.pump_goes_by_potential()) {
      const double potential = fed.at(pump_state_).value.potential;
      const double rise = std::max(wanted, (least_share - 1) * potential);
      pump_state_ = fed.state_with(potential + rise);
      return rise;
    }
    // Without gravity to draw it in, nothing enters a sharp material from a pool that is not full.
    const double before = pump_state_;
    const double least =
        is_sharp_ && substrate_.materials.gravity <= 0 ? fed.saturated_state() : least_share * before;
    pump_state_ = std::max(least, stopped_at_kinks(before, before + wanted, fed.saturated_state()));
    return pump_state_ - before;
  }

  StepEnd result(int iterations) const
  {
    StepEnd end{balance_.liquid(states_),
                pump_state_,
                {},
                std::vector<double>(step_.pools.size()),
                balance_.outflows(),
                balance_.link_flows(),
                balance_.face_flows(),
                linear_steps_,
                iterations};
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet)
      end.pool_inflows[step_.inlets[inlet].pool] += end.inflows.emplace_back(balance_.inflows()[inlet].value);
    sum_over_ranks(end.pool_inflows, cells_.communicator());
    sum_over_ranks(end.outflows, cells_.communicator());
    return end;
  }

  const Substrate &substrate_;
  const Cells &cells_;
  bool is_sharp_;
  const GridStep &step_;
  Core &core_;
  Balance balance_;
  std::vector<double> states_;

  double pump_state_;
  std::optional<double> pump_rate_;
  double pump_shortfall_ = 0;
  double gained_share_ = 1;
  double damping_ = 1;
  bool has_crossed_ = !step_.is_for_rates;
  double most_full_ = 0;
  int advances_ = 0;
  unsigned int linear_steps_ = 0;
};
} // namespace

StepEnd solve_step(const Substrate &substrate, const Liquid &start, const GridStep &step, double pump_state,
                   Tolerance tolerance, Core &core, PhaseTimes &times)
{
  const auto solve = [&](double stride) {
    return Newton(substrate, start, step, pump_state, core).solve(tolerance, stride, times);
  };
  std::optional<StepEnd> end = solve(largest_change);
  if (!end && !substrate.materials.is_sharp())
    end = solve(cautious_change);
  if (!end)
    throw StageFailure("Newton's method does not converge");
  return std::move(*end);
}
} // namespace imbibe
