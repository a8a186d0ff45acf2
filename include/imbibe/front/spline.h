#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace imbibe
{
/// How a quantity continues through the axis: z and the speed are even, r is odd.
enum class Parity { even, odd };

/// The basis functions, four at most, that do not vanish at a point.
struct BasisValues
{
  std::array<std::size_t, 4> index{};
  std::array<double, 4> value{};

  double apply(const std::vector<double> &coefficients) const
  {
    return value[0] * coefficients[index[0]] + value[1] * coefficients[index[1]] +
           value[2] * coefficients[index[2]] + value[3] * coefficients[index[3]];
  }

  void add_to(std::vector<double> &load, double factor) const;

  /// Only a function that is folded back at the axis differs.
  BasisValues with_other_parity() const
  {
    return {index, {value[0], value[1], value[2], index[3] < index[2] ? -value[3] : value[3]}};
  }
};

/// Cubic B-splines along the front, one for each site: not-a-knot at the contact line, mirrored at the tip.
class SplineBasis
{
public:
  static constexpr std::size_t fewest_sites = 7;

  explicit SplineBasis(std::vector<double> increasing_sites);

  const std::vector<double> &sites() const { return sites_; }
  std::size_t size() const { return sites_.size(); }

  BasisValues at(double s, Parity parity = Parity::even, int derivative = 0) const;

  /// The coefficients of the spline that takes these values at the sites.
  std::vector<double> interpolate(std::vector<double> values, Parity parity = Parity::even) const;

private:
  std::vector<double> sites_;
  std::vector<double> knots_;
};

/// The collocation or Galerkin matrix of a basis along the front. Neither kind needs pivoting.
class BandMatrix
{
public:
  explicit BandMatrix(std::size_t size) : rows_(size) {}

  void add_row(std::size_t row, double factor, const BasisValues &weights);
  void add_outer_product(double factor, const BasisValues &weights);
  void add(double factor, const BandMatrix &other);

  std::vector<double> times(const std::vector<double> &vector) const;
  std::vector<double> solve(std::vector<double> load) const;

private:
  static constexpr std::size_t band = 3;
  std::vector<std::array<double, 2 * band + 1>> rows_;
};
} // namespace imbibe
