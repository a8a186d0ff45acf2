#include <imbibe/fit/inference/alternatives.h>

#include <boost/math/constants/constants.hpp>

namespace imbibe
{
namespace
{
/// A valley and a way straight across it span an ellipse. The corners of an octagon that is this much larger
/// reach as far as it does, on average over the directions.
constexpr double octagon = 1.026;
constexpr double diagonal = octagon / boost::math::double_constants::root_two;

/// Of the region's size. A point this near another is not worth a run.
constexpr double much_the_same = 0.3;

class Rim
{
public:
  Rim(const Misfit &misfit, const Covariance &covariance, const Vector &best,
      const std::vector<ProfileEnd> &ends)
      : misfit_(misfit), covariance_(covariance), ends_(ends), points_{best}
  {}

  const Matrix &points() const { return points_; }
  void add(const Vector &point) { points_.push_back(point); }

  /// From a point to both sides along a coordinate, by a share of the way that it could go from the best.
  void add_across(const Vector &from, std::size_t j, double share)
  {
    for (const double side : {-1, 1}) {
      Vector point = from;
      point[j] = std::clamp(point[j] + side * share * covariance_.alone(j), low(j), high(j));
      if (std::none_of(points_.begin(), points_.end(),
                       [&](const Vector &other) { return is_near(point, other); }))
        add(point);
    }
  }

private:
  double low(std::size_t j) const { return std::min(ends_[2 * j].point[j], points_.front()[j]); }
  double high(std::size_t j) const { return std::max(ends_[2 * j + 1].point[j], points_.front()[j]); }

  /// Both in every coordinate, and in what it gives for the data.
  bool is_near(const Vector &point, const Vector &other) const
  {
    for (std::size_t j = 0; j < point.size(); ++j)
      if (std::abs(point[j] - other[j]) > much_the_same * std::min(1., (high(j) - low(j)) / 2))
        return false;
    const std::optional<Vector> own = misfit_.residuals(point);
    const std::optional<Vector> others = misfit_.residuals(other);
    const Vector change = own && others ? added(*own, -1, *others) : Vector();
    return own && others &&
           (length(change) == 0 || dot(change, change) <= much_the_same * covariance_.along(change));
  }

  const Misfit &misfit_;
  const Covariance &covariance_;
  const std::vector<ProfileEnd> &ends_;
  Matrix points_;
};
} // namespace

Matrix alternatives(const Misfit &misfit, const Covariance &covariance, const Vector &best,
                    const std::vector<ProfileEnd> &ends)
{
  Rim rim(misfit, covariance, best, ends);
  for (const ProfileEnd &end : ends)
    rim.add(end.point);
  for (std::size_t j = 0; j < best.size(); ++j)
    rim.add_across(best, j, octagon);
  for (std::size_t index = 0; index < ends.size(); ++index) {
    std::vector<std::size_t> others;
    for (std::size_t j = 0; j < best.size(); ++j)
      if (j != index / 2)
        others.push_back(j);
    // The valley bends by more than it is wide.
    const Vector straight = added(best, diagonal, added(ends[index].point, -1, best));
    if (const std::optional<Vector> floor = misfit.least(straight, others, straight, 1, Vector(best.size())))
      for (const std::size_t j : others)
        rim.add_across(*floor, j, diagonal);
  }
  return rim.points();
}
} // namespace imbibe
