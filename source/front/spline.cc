#include <imbibe/front/spline.h>
#include <imbibe/numerics.h>

#include <algorithm>
#include <utility>

namespace imbibe
{
void BasisValues::add_to(std::vector<double> &load, double factor) const
{
  for (std::size_t k = 0; k < 4; ++k)
    load[index[k]] += factor * value[k];
}

SplineBasis::SplineBasis(std::vector<double> increasing_sites)
    : sites_(std::move(increasing_sites)), knots_(4, sites_.front())
{
  knots_.insert(knots_.end(), sites_.begin() + 2, sites_.end());
  for (std::size_t k = 2; k <= 4; ++k)
    knots_.push_back(2 * sites_.back() - sites_[size() - k]);
}

BasisValues SplineBasis::at(double s, Parity parity, int derivative) const
{
  const std::size_t span = interval_of(knots_, s, 3);

  // The Cox-de Boor recurrence; its last rounds differentiate.
  BasisValues weights{{span - 3, span - 2, span - 1, span}, {1, 0, 0, 0}};
  for (int order = 1; order <= 3; ++order) {
    const bool differentiate = order > 3 - derivative;
    double carried = 0;
    for (int k = 0; k < order; ++k) {
      const double left = knots_[span + k + 1 - order];
      const double right = knots_[span + k + 1];
      const double share = weights.value[k] / (right - left);
      weights.value[k] = carried + share * (differentiate ? -order : right - s);
      carried = share * (differentiate ? order : s - left);
    }
    weights.value[order] = carried;
  }

  if (span == size()) { // The last function is centred beyond the axis: fold it onto its mirror image.
    weights.index[3] = size() - 2;
    weights.value[3] *= parity == Parity::even ? 1 : -1;
  }
  return weights;
}

std::vector<double> SplineBasis::interpolate(std::vector<double> values, Parity parity) const
{
  BandMatrix collocation(size());
  for (std::size_t i = 0; i < size(); ++i)
    collocation.add_row(i, 1, at(sites_[i], parity));
  return collocation.solve(std::move(values));
}

void BandMatrix::add_row(std::size_t row, double factor, const BasisValues &weights)
{
  for (std::size_t k = 0; k < 4; ++k)
    rows_[row][band + weights.index[k] - row] += factor * weights.value[k];
}

void BandMatrix::add_outer_product(double factor, const BasisValues &weights)
{
  for (std::size_t k = 0; k < 4; ++k)
    add_row(weights.index[k], factor * weights.value[k], weights);
}

void BandMatrix::add(double factor, const BandMatrix &other)
{
  for (std::size_t i = 0; i < rows_.size(); ++i)
    for (std::size_t k = 0; k <= 2 * band; ++k)
      rows_[i][k] += factor * other.rows_[i][k];
}

std::vector<double> BandMatrix::times(const std::vector<double> &vector) const
{
  std::vector<double> product(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i)
    for (std::size_t j = std::max(i, band) - band; j < std::min(rows_.size(), i + band + 1); ++j)
      product[i] += rows_[i][band + j - i] * vector[j];
  return product;
}

std::vector<double> BandMatrix::solve(std::vector<double> load) const
{
  auto rows = rows_;
  const auto entry = [&](std::size_t i, std::size_t j) -> double & { return rows[i][band + j - i]; };
  const auto band_end = [&](std::size_t i) { return std::min(rows.size(), i + band + 1); };

  for (std::size_t pivot = 0; pivot < rows.size(); ++pivot)
    for (std::size_t i = pivot + 1; i < band_end(pivot); ++i) {
      const double factor = entry(i, pivot) / entry(pivot, pivot);
      for (std::size_t j = pivot + 1; j < band_end(pivot); ++j)
        entry(i, j) -= factor * entry(pivot, j);
      load[i] -= factor * load[pivot];
    }
  for (std::size_t i = rows.size(); i-- > 0;) {
    for (std::size_t j = i + 1; j < band_end(i); ++j)
      load[i] -= entry(i, j) * load[j];
    load[i] /= entry(i, i);
  }
  return load;
}
} // namespace imbibe
