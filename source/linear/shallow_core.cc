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

template <typename Visit>
void ShallowCore::for_lower(int row, const Visit &visit) const
{
  for (int entry = lower_.starts[row]; entry < lower_.starts[row + 1]; ++entry)
    visit(lower_.columns[entry], lower_.values[entry]);
}

ShallowCore::ShallowCore(const SparseRows &matrix, const Halo &halo, const std::vector<double> &marks)
    : halo_(halo)
{
  std::vector<int> numbers(matrix.size());
  const std::size_t size =
      std::count_if(marks.begin(), marks.begin() + matrix.size(), [](double mark) { return mark > 0; });
  rows_.reserve(size);
  diagonal_.reserve(size);
  lower_.starts.reserve(size + 1);
  lower_.columns.reserve(matrix.columns.size() / 2);
  lower_.values.reserve(matrix.columns.size() / 2);
  std::vector<double> upper_sums(size);
  for (int row = 0; row < matrix.size(); ++row) {
    if (marks[row] <= 0)
      continue;
    const int own = numbers[row] = static_cast<int>(rows_.size());
    rows_.push_back(row);
    diagonal_.push_back(matrix.values[matrix.starts[row]]);
    for (int entry = matrix.starts[row] + 1; entry < matrix.starts[row + 1]; ++entry)
      if (const int column = matrix.columns[entry]; column < row && marks[column] > 0) {
        lower_.columns.push_back(numbers[column]);
        upper_sums[numbers[column]] += lower_.values.emplace_back(matrix.values[entry]);
      } else if (column >= matrix.size() && marks[column] > 0)
        to_ghosts_.push_back({own, column, matrix.values[entry]});
    lower_.starts.push_back(static_cast<int>(lower_.columns.size()));
  }

  inverse_pivots_.resize(size);
  for (int row = 0; row < lower_.size(); ++row) {
    double pivot = diagonal_[row];
    for_lower(row, [&](int column, double value) {
      pivot -= value * (value + relaxation * (upper_sums[column] - value)) * inverse_pivots_[column];
    });
    inverse_pivots_[row] = 1 / pivot;
  }
  factor_.resize(lower_.values.size());
  for (std::size_t entry = 0; entry < factor_.size(); ++entry)
    factor_[entry] = static_cast<float>(lower_.values[entry] * inverse_pivots_[lower_.columns[entry]]);
}

void ShallowCore::multiply(const std::vector<double> &vector, std::vector<double> &product,
                           std::vector<double> &held) const
{
  for (const Entry &entry : to_ghosts_)
    held[rows_[entry.row]] = vector[entry.row];
  halo_.fill_ghosts(held);
  for (int row = 0; row < lower_.size(); ++row) {
    const double own = vector[row];
    double sum = diagonal_[row] * own;
    for_lower(row, [&](int column, double value) {
      sum += value * vector[column];
      product[column] += value * own;
    });
    product[row] = sum;
  }
  for (const auto &[row, column, value] : to_ghosts_)
    product[row] += value * held[column];
}

void ShallowCore::precondition(const std::vector<double> &load, std::vector<double> &solution) const
{
  for (int row = 0; row < lower_.size(); ++row) {
    double sum = load[row];
    for (int entry = lower_.starts[row]; entry < lower_.starts[row + 1]; ++entry)
      sum -= factor_[entry] * solution[lower_.columns[entry]];
    solution[row] = sum;
  }
  for (int row = 0; row < lower_.size(); ++row)
    solution[row] *= inverse_pivots_[row];
  for (int row = lower_.size(); row-- > 0;) {
    const double own = solution[row];
    for (int entry = lower_.starts[row]; entry < lower_.starts[row + 1]; ++entry)
      solution[lower_.columns[entry]] -= factor_[entry] * own;
  }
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
    sum_over_ranks(sums, halo_.communicator());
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
