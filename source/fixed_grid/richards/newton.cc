#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/interrupted.h>

namespace imbibe
{
namespace
{
/// A front gains one cell in each iteration.
constexpr int most_iterations = 150;

/// After this many, junctions switch only when all else has converged. Otherwise they can cycle.
constexpr int free_iterations = 12;

/// While cells still change sides, a linear solve need only tell which.
constexpr double rough_reduction = 1e-2;
constexpr double unsaturated_reduction = 1e-4;

/// With a retention curve one iteration changes a state by at most this share of the wettest.
constexpr double largest_change = 0.4;

/// Late iterations there, and under a front law, are damped whenever the residual grows, which breaks cycles.
constexpr double least_damping = 0.05;

/// In three dimensions the fill is dear.
Factorising factorising_for(const GridProblem &problem)
{
  return problem.three_dimensional ? Factorising{problem.is_sharp() ? 0 : 2000, 0} : Factorising{30000, 3};
}

class Newton
{
public:
  Newton(const Cells &cells, const GridProblem &problem, const std::vector<Contents> &contents,
         const GridStep &step, double pump_state, Core &core)
      : cells_(cells), problem_(problem), step_(step), core_(core), balance_(cells, problem, contents, step),
        states_(cells.held.size()), pump_state_(pump_state),
        pump_rate_(step.pools.empty() ? std::nullopt : step.pools.front().flow_rate)
  {
    for (int i = 0; i < cells.n_owned(); ++i)
      states_[i] = contents[i].state + rest(i);
  }

  StepEnd solve(double tolerance, PhaseTimes &times)
  {
    double last_excess = Range::unbounded;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      Interrupter::heed();
      cells_.halo.fill_ghosts(states_);
      double excess = evaluate(tolerance, iteration < free_iterations);
      if (excess <= 1 && on_any_rank(balance_.has_stale_junction(), cells_.communicator()))
        excess = evaluate(tolerance, true);
      times.lap(Phase::assembly);
      if (excess <= 1)
        return result();
      if (!std::isfinite(excess))
        break;
      const bool has_grown = excess > std::exchange(last_excess, excess);
      if ((!problem_.is_sharp() || step_.front_loss) && iteration >= free_iterations)
        damping_ = has_grown ? std::max(least_damping, damping_ / 2) : std::min(1., 1.2 * damping_);
      const double to_finish = std::max(0.01 / excess, 1e-11);
      update(!problem_.is_sharp() ? std::max(unsaturated_reduction, to_finish)
             : has_crossed_       ? rough_reduction
                                  : to_finish);
      times.lap(Phase::solving);
    }
    throw StageFailure("Newton's method does not converge");
  }

private:
  double rest(int cell) const { return problem_.background ? step_.background.end[cell] : 0; }

  /// Returns the residual over the one allowed.
  double evaluate(double tolerance, bool may_switch)
  {
    balance_.evaluate(states_, pump_state_, may_switch);
    std::array<double, 3> sums{0, tolerance * balance_.residual_scale() + balance_.rounding(), 0};
    for (const double residual : balance_.residual())
      sums[0] += std::abs(residual);
    for (const LinkFlow &inflow : balance_.inflows())
      sums[2] += inflow.value;
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), sums.size(), MPI_DOUBLE, MPI_SUM, cells_.communicator());
    pump_shortfall_ = pump_rate_ ? *pump_rate_ - sums[2] : 0;
    return (sums[0] + std::abs(pump_shortfall_)) / (sums[1] + std::numeric_limits<double>::min());
  }

  void update(double reduction)
  {
    SplitSolver solver(balance_.jacobian(), cells_.halo, balance_.roles(), factorising_for(problem_), core_);
    std::vector<double> fall; // of the states
    linear_steps_ = std::max(linear_steps_, solver.solve(fall, balance_.residual(), reduction));
    for (double &value : fall)
      value *= damping_;
    if (pump_rate_)
      meet_pump(solver, reduction, fall);

    const double limit = problem_.is_sharp() ? Range::unbounded : largest_change * wettest();
    bool has_crossed = false;
    for (int i = 0; i < cells_.n_owned(); ++i) {
      const double saturated = problem_.curves[cells_.held[i].layer].saturated_state();
      const double change = states_[i] < saturated ? std::clamp(-fall[i], -limit, limit) : -fall[i];
      const double next = stopped_at_kinks(states_[i], states_[i] + change, saturated);
      has_crossed = has_crossed || (next < saturated) != (states_[i] < saturated);
      states_[i] = next;
    }
    has_crossed_ = on_any_rank(has_crossed, cells_.communicator());
  }

  double wettest() const
  {
    const Retention &top = problem_.curves.front();
    double state = pump_rate_ ? pump_state_ : 0;
    for (const GridPool &pool : step_.pools)
      state = std::max(state, pool.flow_rate ? 0 : top.state_holding(pool.mean.saturation));
    for (int i = 0; i < cells_.n_owned(); ++i)
      state = std::max(state, states_[i]);
    return std::min(max_over_ranks(state, cells_.communicator()), top.saturated_state());
  }

  /// The pump's state is one more unknown, and its flow rate one more equation.
  void meet_pump(SplitSolver &solver, double reduction, std::vector<double> &fall)
  {
    std::vector<double> push(cells_.n_owned());
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet)
      push[step_.inlets[inlet].cell] += balance_.inflow_by_pump(inlet);
    std::vector<double> response;
    solver.solve(response, push, reduction);

    double lost = 0;
    double gained = 0;
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet) {
      const int i = step_.inlets[inlet].cell;
      lost += balance_.inflow_by_cell(inlet) * fall[i];
      gained += balance_.inflow_by_pump(inlet) + balance_.inflow_by_cell(inlet) * response[i];
    }
    const double saturated = problem_.curves.front().saturated_state();
    const double wanted =
        pump_state_ + (damping_ * pump_shortfall_ + sum_over_ranks(lost, cells_.communicator())) /
                          sum_over_ranks(gained, cells_.communicator());
    // Without gravity to draw it in, nothing enters a sharp material from a pool that is not full.
    const double least = problem_.is_sharp() && problem_.model.gravity <= 0 ? saturated : pump_state_ / 10;
    const double next = std::max(least, stopped_at_kinks(pump_state_, wanted, saturated));
    for (int i = 0; i < cells_.n_owned(); ++i)
      fall[i] -= (next - pump_state_) * response[i];
    pump_state_ = next;
  }

  std::vector<Contents> contents() const
  {
    std::vector<Contents> all(cells_.n_owned());
    for (int i = 0; i < cells_.n_owned(); ++i) {
      const GridCell &cell = cells_.held[i];
      const Wetness end = problem_.curves[cell.layer].at(states_[i]).value;
      const Wetness without = problem_.background ? problem_.curves[cell.layer].at(rest(i)).value : Wetness();
      all[i] = {(end.saturation - without.saturation) * cell.pores * problem_.capacity(cell.layer),
                end.relative_permeability - without.relative_permeability,
                balance_.means()[i].potential - balance_.background_potential(i), states_[i] - rest(i)};
    }
    return all;
  }

  StepEnd result()
  {
    StepEnd end{
        states_,
        balance_.means(),
        pump_state_,
        {},
        std::vector<double>(step_.pools.size()),
        sum_over_ranks(balance_.evaporation(), cells_.communicator()),
        problem_.model.ends_at_water_table ? sum_over_ranks(balance_.drainage(), cells_.communicator()) : 0,
        contents(),
        step_.is_instant ? balance_.link_flows() : std::vector<double>(),
        linear_steps_};
    for (std::size_t inlet = 0; inlet < step_.inlets.size(); ++inlet)
      end.pool_inflows[step_.inlets[inlet].pool] += end.inflows.emplace_back(balance_.inflows()[inlet].value);
    MPI_Allreduce(MPI_IN_PLACE, end.pool_inflows.data(), static_cast<int>(end.pool_inflows.size()),
                  MPI_DOUBLE, MPI_SUM, cells_.communicator());
    return end;
  }

  const Cells &cells_;
  const GridProblem &problem_;
  const GridStep &step_;
  Core &core_;
  Balance balance_;
  std::vector<double> states_;
  double pump_state_;
  std::optional<double> pump_rate_;
  double pump_shortfall_ = 0;
  double damping_ = 1;
  bool has_crossed_ = !step_.is_instant;
  unsigned int linear_steps_ = 0;
};
} // namespace

StepEnd solve_step(const Cells &cells, const GridProblem &problem, const std::vector<Contents> &contents,
                   const GridStep &step, double pump_state, double tolerance, Core &core, PhaseTimes &times)
{
  return Newton(cells, problem, contents, step, pump_state, core).solve(tolerance, times);
}
} // namespace imbibe
