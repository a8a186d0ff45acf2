#include <imbibe/collective.h>
#include <imbibe/interrupted.h>
#include <imbibe/linear/shallow_core.h>

#include <array>
#include <cmath>
#include <utility>

namespace imbibe
{
namespace
{
/// Multigrid would be quicker if it takes more steps than this for each tenfold reduction.
constexpr double most_steps_per_decade = 20;

/// The share of the dropped fill that goes to the diagonal. All of it would keep the rows' sums, but is less
/// robust.
constexpr double relaxation = 0.9;

double own_product(const std::vector<double> &a, const std::vector<double> &b)
{
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.);
}
} // namespace

ShallowCore::ShallowCore(const SparseRows &matrix, const Halo &halo, const std::vector<double> &marks)
    : halo_(halo)
{
  std::vector<int> numbers(matrix.size());
  for (int row = 0; row < matrix.size(); ++row) {
    if (marks[row] <= 0)
      continue;
    const int own = numbers[row] = static_cast<int>(rows_.size());
    rows_.push_back(row);
    diagonal_.push_back(matrix.values[matrix.starts[row]]);
    for (int entry = matrix.starts[row] + 1; entry < matrix.starts[row + 1]; ++entry)
      if (const int column = matrix.columns[entry]; column < row && marks[column] > 0)
        lower_.push_back({own, numbers[column], matrix.values[entry]});
      else if (column >= matrix.size() && marks[column] > 0)
        to_ghosts_.push_back({own, column, matrix.values[entry]});
  }

  std::vector<double> upper_sums(rows_.size());
  for (const auto &[row, column, value] : lower_)
    upper_sums[column] += value;
  std::vector<double> pivots = diagonal_;

  for (const auto &[row, column, value] : lower_)
    pivots[row] -= value * (value + relaxation * (upper_sums[column] - value)) / pivots[column];
  for (const double pivot : pivots)
    inverse_pivots_.push_back(1 / pivot);
}

void ShallowCore::multiply(const std::vector<double> &vector, std::vector<double> &product,
                           std::vector<double> &held) const
{
  for (const Entry &entry : to_ghosts_)
    held[rows_[entry.row]] = vector[entry.row];
  halo_.fill_ghosts(held);
  std::transform(diagonal_.begin(), diagonal_.end(), vector.begin(), product.begin(), std::multiplies<>());
  for (const auto &[row, column, value] : lower_) {
    product[row] += value * vector[column];
    product[column] += value * vector[row];
  }
  for (const auto &[row, column, value] : to_ghosts_)
    product[row] += value * held[column];
}

void ShallowCore::precondition(const std::vector<double> &load, std::vector<double> &solution) const
{
  std::transform(inverse_pivots_.begin(), inverse_pivots_.end(), load.begin(), solution.begin(),
                 std::multiplies<>());
  for (const auto &[row, column, value] : lower_)
    solution[row] -= inverse_pivots_[row] * value * solution[column];
  for (auto entry = lower_.rbegin(); entry != lower_.rend(); ++entry)
    solution[entry->column] -= inverse_pivots_[entry->column] * entry->value * solution[entry->row];
}

std::optional<unsigned int> ShallowCore::solve(std::vector<double> &share, double goal) const
{
  std::vector<double> residual = std::exchange(share, std::vector<double>(share.size()));
  std::vector<double> direction(share.size());
  std::vector<double> work(share.size());
  std::vector<double> held(halo_.n_held());
  double last_weight = 1;
  double most_steps = 0;
  for (unsigned int step = 0;; ++step) {
    Interrupter::heed();
    precondition(residual, work);
    std::array sums{own_product(residual, residual), own_product(residual, work)};
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), sums.size(), MPI_DOUBLE, MPI_SUM, halo_.communicator());
    const auto [squares, weight] = sums;
    if (std::sqrt(squares) <= goal)
      return step;
    if (step == 0)
      most_steps = most_steps_per_decade * (1 + std::log10(std::sqrt(squares) / goal));
    if (!(step < most_steps && weight > 0))
      return std::nullopt;

    const double turn = weight / std::exchange(last_weight, weight);
    for (std::size_t i = 0; i < share.size(); ++i)
      direction[i] = work[i] + turn * direction[i];
    multiply(direction, work, held);
    const double length = weight / sum_over_ranks(own_product(direction, work), halo_.communicator());
    for (std::size_t i = 0; i < share.size(); ++i) {
      share[i] += length * direction[i];
      residual[i] -= length * work[i];
    }
  }
}
} // namespace imbibe
