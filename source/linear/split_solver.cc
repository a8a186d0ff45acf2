#include <imbibe/collective.h>
#include <imbibe/linear/inverses.h>
#include <imbibe/linear/split_solver.h>

namespace imbibe
{
SplitSolver::SplitSolver(const SparseRows &matrix, const Halo &halo, const Roles &roles,
                         int most_to_factorise)
    : matrix_(matrix), halo_(halo)
{
  const auto count = [&](const std::vector<double> &scales) {
    return sum_over_ranks(std::count_if(scales.begin(), scales.end(), [](double x) { return x > 0; }),
                          halo.communicator());
  };
  std::vector<double> scales(roles.is_coupled.begin(), roles.is_coupled.end());
  double size = count(scales);
  if (size > most_to_factorise) {
    scales = roles.potential_slopes;
    size = count(scales);
  }
  scales.resize(halo.n_held());
  halo.fill_ghosts(scales);
  std::copy_if(roles.order.begin(), roles.order.end(), std::back_inserter(passive_),
               [&](int row) { return scales[row] <= 0; });
  if (size > 0)
    core_inverse_ = (size <= most_to_factorise ? factorise_rows : multigrid_on_rows)(core_rows(scales),
                                                                                     halo.communicator());
}

SparseRows SplitSolver::core_rows(const std::vector<double> &scales)
{
  for (int row = 0; row < matrix_.size(); ++row)
    if (scales[row] > 0) {
      core_.push_back(row);
      core_scales_.push_back(scales[row]);
    }
  std::vector<double> numbers(halo_.n_held(), -1);
  int next = Gathering(static_cast<int>(core_.size()), halo_.communicator()).own_start();
  for (const int row : core_)
    numbers[row] = next++;
  halo_.fill_ghosts(numbers);

  SparseRows rows;
  for (const int row : core_) {
    for (int entry = matrix_.starts[row]; entry < matrix_.starts[row + 1]; ++entry)
      if (const int column = matrix_.columns[entry]; numbers[column] >= 0) {
        rows.columns.push_back(static_cast<int>(numbers[column]));
        rows.values.push_back(matrix_.values[entry] / scales[column]);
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
  if (!core_inverse_)
    return;
  std::vector<double> share(core_.size());
  for (std::size_t i = 0; i < core_.size(); ++i)
    share[i] = remainder(core_[i], load, solution);
  core_inverse_(share);
  for (std::size_t i = 0; i < core_.size(); ++i)
    solution[core_[i]] = share[i] / core_scales_[i];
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
