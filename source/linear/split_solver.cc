#include <imbibe/collective.h>
#include <imbibe/linear/inverses.h>
#include <imbibe/linear/split_solver.h>

#include <array>
#include <utility>

namespace imbibe
{
namespace
{
/// A multigrid is kept while no more than this share of its rows has changed by more than that factor.
constexpr double most_stale_share = 0.08;
constexpr double stale_factor = 1.2;

/// Factors are kept while no more than this many have. Each costs an iteration.
constexpr double most_stale_rows = 3;

/// A pass over the passive rows and the core must reduce the residual this much, or they are too closely
/// tied.
constexpr double least_gain_in_pass = 0.3;

/// A multigrid that needs more steps is dearer than a new one, or than the factors of a plane grid.
constexpr unsigned int patience_with_multigrid = 50;

constexpr Cycle cycle_on_cells{Cycle::Smoother::gauss_seidel, 0.02};

RowInverse inverse_by(std::shared_ptr<const Factors> factors)
{
  return [factors = std::move(factors)](const double *load, double *solution) {
    factors->solve(load, solution, false);
  };
}

RowInverse factorise_rows(const SparseRows &rows, MPI_Comm communicator)
{
  const auto factors =
      std::make_shared<Factors>(std::make_shared<Ordering>(rows.starts, rows.columns, communicator));
  factors->update(rows.values.data());
  return inverse_by(factors);
}

double count_positive(const std::vector<double> &values, const Halo &halo)
{
  return sum_over_ranks(
      std::count_if(values.begin(), values.begin() + halo.n_owned(), [](double x) { return x > 0; }),
      halo.communicator());
}

/// Of each rank's first so many values.
double norm_over_ranks(const std::vector<double> &values, int count, const Halo &halo)
{
  return std::sqrt(
      sum_over_ranks(std::transform_reduce(values.begin(), values.begin() + count, values.begin(), 0.),
                     halo.communicator()));
}

double count_stale(const std::vector<double> &old, const std::vector<double> &diagonal)
{
  double count = 0;
  for (std::size_t row = 0; row < old.size(); ++row)
    count += std::max(old[row], diagonal[row]) > stale_factor * std::min(old[row], diagonal[row]) ? 1 : 0;
  return count;
}
} // namespace

SplitSolver::SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles,
                         Factorising factorising, Core &core)
    : matrix_(matrix), halo_(halo), acts_backwards_(roles.acts_backwards), factorising_(factorising),
      core_(core), scales_(roles.is_coupled.begin(), roles.is_coupled.end())
{
  if (const double size = count_positive(scales_, halo);
      size > 0 && (size <= factorising.most_rows || core.needs_factors)) {
    factorise();
    list_passive_rows(core.diagonal);
    return;
  }
  scales_ = roles.potential_slopes;
  scales_.resize(halo.n_held());
  halo.fill_ghosts(scales_);
  if (roles.is_symmetric && !core.needs_multigrid) {
    shallow_.emplace(matrix, halo, scales_);
    list_passive_rows(scales_);
  } else
    invert_large_core();
}

void SplitSolver::list_passive_rows(const std::vector<double> &in_core)
{
  passive_.clear();
  for (int row = 0; row < matrix_.size(); ++row)
    if (scales_[row] <= 0 || in_core[row] == 0)
      passive_.push_back(row);
  if (acts_backwards_)
    std::reverse(passive_.begin(), passive_.end());
}

void SplitSolver::invert_large_core()
{
  MPI_Comm ranks = halo_.communicator();
  std::vector<double> diagonal = scaled_diagonal();
  const double size = count_positive(scales_, halo_);
  const bool is_small = size <= factorising_.most_rows;
  has_old_multigrid_ =
      !is_small && core_.inverse && !core_.factors &&
      sum_over_ranks(count_stale(core_.diagonal, diagonal), ranks) <= most_stale_share * size;
  if (!has_old_multigrid_) {
    core_ = {{}, std::move(diagonal), {}, nullptr, core_.needs_multigrid};
    for (int row = 0; row < matrix_.size(); ++row)
      if (scales_[row] > 0)
        core_.rows.push_back(row);
    if (size > 0)
      core_.inverse = is_small ? factorise_rows(core_rows(), ranks)
                               : multigrid_on_rows(core_rows(), cycle_on_cells, ranks);
  }
  list_passive_rows(core_.diagonal);
}

/// An earlier matrix's may be far off though few rows differ, as when liquid that hangs loses its inlet.
void SplitSolver::replace_multigrid()
{
  core_.inverse = nullptr;
  if (has_old_multigrid_)
    return invert_large_core();
  core_.needs_factors = true;
  factorise();
  list_passive_rows(core_.diagonal);
}

void SplitSolver::factorise()
{
  bool has_grown = !core_.factors;
  for (int row = 0; row < matrix_.size() && !has_grown; ++row)
    has_grown = scales_[row] > 0 && core_.diagonal[row] == 0;
  has_grown = on_any_rank(has_grown, halo_.communicator());
  scales_.resize(halo_.n_held());
  if (has_grown) {
    widen(factorising_.spare_layers);
    core_ = {{}, {}, {}, nullptr, false, core_.needs_factors};
    for (int row = 0; row < matrix_.size(); ++row)
      if (scales_[row] > 0)
        core_.rows.push_back(row);
  }
  for (const int row : core_.rows)
    scales_[row] = 1;
  halo_.fill_ghosts(scales_);

  std::vector<double> diagonal = scaled_diagonal();
  if (!has_grown && factorising_.keeps_values &&
      sum_over_ranks(count_stale(core_.diagonal, diagonal), halo_.communicator()) <= most_stale_rows)
    return;
  core_.diagonal = std::move(diagonal);
  const SparseRows rows = core_rows();
  if (has_grown)
    core_.factors = std::make_shared<Factors>(
        std::make_shared<Ordering>(rows.starts, rows.columns, halo_.communicator()));
  core_.factors->update(rows.values.data());
  core_.inverse = inverse_by(core_.factors);
}

void SplitSolver::widen(int spare_layers)
{
  for (int layer = 0; layer < spare_layers; ++layer) {
    halo_.fill_ghosts(scales_);
    const std::vector<double> before = scales_;
    for (int row = 0; row < matrix_.size(); ++row)
      for (int entry = matrix_.starts[row]; entry < matrix_.starts[row + 1]; ++entry)
        scales_[row] = std::max(scales_[row], before[matrix_.columns[entry]]);
  }
}

std::vector<double> SplitSolver::scaled_diagonal() const
{
  std::vector<double> diagonal(matrix_.size());
  for (int row = 0; row < matrix_.size(); ++row)
    if (scales_[row] > 0)
      diagonal[row] = matrix_.values[matrix_.starts[row]] / scales_[row];
  return diagonal;
}

SparseRows SplitSolver::core_rows() const
{
  std::vector<double> numbers(halo_.n_held(), -1);
  int next = Gathering(static_cast<int>(core_.rows.size()), halo_.communicator()).own_start();
  for (const int row : core_.rows)
    numbers[row] = next++;
  halo_.fill_ghosts(numbers);

  SparseRows rows;
  for (const int row : core_.rows) {
    for (int entry = matrix_.starts[row]; entry < matrix_.starts[row + 1]; ++entry)
      if (const int column = matrix_.columns[entry]; numbers[column] >= 0) {
        rows.columns.push_back(static_cast<int>(numbers[column]));
        rows.values.push_back(matrix_.values[entry] / scales_[column]);
      }
    rows.starts.push_back(static_cast<int>(rows.columns.size()));
  }
  return rows;
}

double SplitSolver::remainder(int row, const double *load, const std::vector<double> &solution) const
{
  double rest = load == nullptr ? 0 : load[row];
  for (int entry = matrix_.starts[row]; entry < matrix_.starts[row + 1]; ++entry)
    rest -= matrix_.values[entry] * solution[matrix_.columns[entry]];
  return rest;
}

void SplitSolver::sweep(const double *load, std::vector<double> &solution) const
{
  for (const int row : passive_)
    solution[row] += remainder(row, load, solution) / matrix_.values[matrix_.starts[row]];
  halo_.fill_ghosts(solution);
}

void SplitSolver::precondition(const double *load, std::vector<double> &solution) const
{
  solution.assign(halo_.n_held(), 0);
  sweep(load, solution);
  if (!core_.inverse)
    return;
  const std::vector<int> &rows = core_.rows;
  std::vector<double> share(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    share[i] = scales_[rows[i]] > 0 ? remainder(rows[i], load, solution) : 0;
  std::vector<double> change(rows.size());
  core_.inverse(share.data(), change.data());
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (scales_[rows[i]] > 0)
      solution[rows[i]] = change[i] / scales_[rows[i]];
  halo_.fill_ghosts(solution);
  sweep(load, solution);
}

std::optional<unsigned int> SplitSolver::solve_shallow(std::vector<double> &solution,
                                                       const std::vector<double> &load, double goal) const
{
  solution.assign(halo_.n_held(), 0);
  sweep(load.data(), solution);
  std::vector<double> share;
  // Progress is judged in the same norm as before: over the core, or over all rows.
  std::array<double, 2> last_residuals;
  last_residuals.fill(std::numeric_limits<double>::infinity());
  for (unsigned int steps = 0;;) {
    share.clear();
    for (int row = 0; row < matrix_.size(); ++row)
      if (scales_[row] > 0)
        share.push_back(remainder(row, load.data(), solution));
    const double in_core = norm_over_ranks(share, static_cast<int>(share.size()), halo_);
    // The passive rows have just been swept, so they count only once the core is solved.
    const double residual = in_core > goal ? in_core : std::hypot(in_core, passive_residual(load, solution));
    if (residual <= goal)
      return steps;
    const std::optional<unsigned int> taken =
        residual < least_gain_in_pass * std::exchange(last_residuals[in_core > goal ? 0 : 1], residual)
            ? shallow_->solve(share, goal / 2)
            : std::nullopt;
    if (!taken)
      return std::nullopt;
    steps += *taken;
    auto change = share.begin();
    for (int row = 0; row < matrix_.size(); ++row)
      solution[row] += scales_[row] > 0 ? *change++ : 0;
    halo_.fill_ghosts(solution);
    sweep(load.data(), solution);
  }
}

double SplitSolver::passive_residual(const std::vector<double> &load,
                                     const std::vector<double> &solution) const
{
  double squares = 0;
  for (int row = 0; row < matrix_.size(); ++row)
    if (scales_[row] <= 0)
      squares += std::pow(remainder(row, load.data(), solution), 2);
  return std::sqrt(sum_over_ranks(squares, halo_.communicator()));
}

unsigned int SplitSolver::solve(std::vector<double> &solution, const std::vector<double> &load,
                                double reduction)
{
  const double goal = reduction * norm_over_ranks(load, matrix_.size(), halo_);
  if (shallow_) {
    if (const std::optional<unsigned int> steps = solve_shallow(solution, load, goal))
      return *steps;
    shallow_.reset();
    core_.needs_multigrid = true;
    invert_large_core();
  }
  while (has_old_multigrid_ || (factorising_.is_last_resort && core_.inverse && !core_.factors))
    try {
      return solve_by_gmres(solution, load, goal, patience_with_multigrid);
    } catch (const StageFailure &) {
      replace_multigrid();
    }
  return solve_by_gmres(solution, load, goal, most_gmres_steps);
}

unsigned int SplitSolver::solve_by_gmres(std::vector<double> &solution, const std::vector<double> &load,
                                         double goal, unsigned int most_steps) const
{
  const int size = matrix_.size();
  NodalVector residual(halo_.partitioner());

  // With factors this is often the solution already.
  precondition(load.data(), solution);
  for (int row = 0; row < size; ++row)
    residual.local_element(row) = remainder(row, load.data(), solution);
  if (residual.l2_norm() <= goal)
    return 1;

  std::vector<double> held(halo_.n_held());
  const Operator product{[&](NodalVector &result, const NodalVector &vector) {
    std::copy_n(vector.begin(), size, held.begin());
    halo_.fill_ghosts(held);
    for (int row = 0; row < size; ++row)
      result.local_element(row) = -remainder(row, nullptr, held);
  }};
  const Operator preconditioner{[&](NodalVector &result, const NodalVector &vector) {
    precondition(vector.begin(), held);
    std::copy_n(held.begin(), size, result.begin());
  }};
  NodalVector correction(halo_.partitioner());
  const unsigned int steps =
      minimal_residuals(product, correction, residual, preconditioner, goal, 0, most_steps);
  for (int row = 0; row < size; ++row)
    solution[row] += correction.local_element(row);
  return 1 + steps;
}
} // namespace imbibe
