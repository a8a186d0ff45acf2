#include <imbibe/collective.h>
#include <imbibe/linear/inverses.h>
#include <imbibe/linear/split_solver.h>

namespace imbibe
{
namespace
{
/// A multigrid is kept while no more than this share of its rows has changed by more than that factor.
constexpr double most_stale_share = 0.08;
constexpr double stale_factor = 1.2;

double count_stale(const std::vector<double> &old, const std::vector<double> &diagonal)
{
  double count = 0;
  for (std::size_t row = 0; row < old.size(); ++row)
    count += std::max(old[row], diagonal[row]) > stale_factor * std::min(old[row], diagonal[row]) ? 1 : 0;
  return count;
}
} // namespace

SplitSolver::SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles,
                         int most_to_factorise, Core &core, bool spares_rows)
    : matrix_(matrix), halo_(halo), core_(core), scales_(roles.is_coupled.begin(), roles.is_coupled.end())
{
  MPI_Comm ranks = halo.communicator();
  const auto core_size = [&] {
    return sum_over_ranks(std::count_if(scales_.begin(), scales_.end(), [](double x) { return x > 0; }),
                          ranks);
  };
  double size = core_size();
  const auto is_passive = [&](int row) { return scales_[row] <= 0 || core.diagonal[row] == 0; };
  if (spares_rows && size > 0 && size <= most_to_factorise) {
    factorise();
    std::copy_if(roles.order.begin(), roles.order.end(), std::back_inserter(passive_), is_passive);
    return;
  }
  if (size > most_to_factorise) {
    scales_ = roles.potential_slopes;
    size = core_size();
  }
  scales_.resize(halo.n_held());
  halo.fill_ghosts(scales_);

  std::vector<double> diagonal = scaled_diagonal();
  const bool is_small = size <= most_to_factorise;
  if (is_small || !core.inverse || core.factors ||
      sum_over_ranks(count_stale(core.diagonal, diagonal), ranks) > most_stale_share * size) {
    core = {{}, std::move(diagonal), {}};
    for (int row = 0; row < matrix.size(); ++row)
      if (scales_[row] > 0)
        core.rows.push_back(row);
    if (size > 0)
      core.inverse = (is_small ? factorise_rows : multigrid_on_rows)(core_rows(), ranks);
  }
  std::copy_if(roles.order.begin(), roles.order.end(), std::back_inserter(passive_), is_passive);
}

/// Ordering a matrix and finding its factors' pattern cost twice what their values do. So the core has some
/// rows to spare, and is kept for as long as it holds all that are coupled. In three dimensions their fill
/// costs more than that saves.
void SplitSolver::factorise()
{
  bool has_grown = !core_.factors;
  for (int row = 0; row < matrix_.size() && !has_grown; ++row)
    has_grown = scales_[row] > 0 && core_.diagonal[row] == 0;
  has_grown = on_any_rank(has_grown, halo_.communicator());
  scales_.resize(halo_.n_held());
  if (has_grown) {
    widen();
    core_ = {};
    for (int row = 0; row < matrix_.size(); ++row)
      if (scales_[row] > 0)
        core_.rows.push_back(row);
  }
  for (const int row : core_.rows)
    scales_[row] = 1;
  halo_.fill_ghosts(scales_);
  core_.diagonal.assign(scales_.begin(), scales_.begin() + matrix_.size());

  const SparseRows rows = core_rows();
  if (has_grown)
    core_.factors = std::make_shared<Factors>(
        std::make_shared<Ordering>(rows.starts, rows.columns, halo_.communicator()));
  core_.factors->update(rows.values.data());
  core_.inverse = [factors = core_.factors](std::vector<double> &share) {
    factors->solve(share.data(), share.data(), false);
  };
}

void SplitSolver::widen()
{
  constexpr int spare_layers = 3;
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
  core_.inverse(share);
  for (std::size_t i = 0; i < rows.size(); ++i)
    if (scales_[rows[i]] > 0)
      solution[rows[i]] = share[i] / scales_[rows[i]];
  halo_.fill_ghosts(solution);
  sweep(load, solution);
}

unsigned int SplitSolver::solve(std::vector<double> &solution, const std::vector<double> &load,
                                double reduction) const
{
  const int size = matrix_.size();
  NodalVector residual(halo_.partitioner());
  std::copy_n(load.begin(), size, residual.begin());
  const double goal = reduction * residual.l2_norm();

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
  const unsigned int steps = minimal_residuals(product, correction, residual, preconditioner, goal, 0);
  for (int row = 0; row < size; ++row)
    solution[row] += correction.local_element(row);
  return 1 + steps;
}
} // namespace imbibe
