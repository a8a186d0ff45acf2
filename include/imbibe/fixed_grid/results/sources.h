#pragma once

#include <imbibe/fixed_grid/problem.h>

#include <unordered_map>

namespace imbibe
{
/// Where the liquid has come from: the drawing area as a whole, or each of a pattern's drops that has landed
/// before a time. A place belongs to the nearest.
class Sources
{
public:
  struct Source
  {
    Bounds bounds;
    double feature_size;
    FirstPlume first;
    double landing;
  };

  /// It is the earlier one, if that has the same drops. The problem must outlive it.
  static std::shared_ptr<const Sources> before(double time, const GridProblem &problem,
                                               const std::shared_ptr<const Sources> &earlier = nullptr);

  Sources(std::vector<std::size_t> landed, const GridProblem &problem);

  bool is_single() const { return landed_.size() <= 1; }
  int nearest(double x, double y) const;
  Source operator[](int number) const;

private:
  const GridProblem &problem_;
  std::vector<std::size_t> landed_; ///< Their rows in the pattern.
  std::optional<BoxIndex> index_;
  mutable std::unordered_map<std::uint64_t, int> known_; ///< By small squares of the surface.
};
} // namespace imbibe
