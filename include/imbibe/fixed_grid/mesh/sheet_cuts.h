#pragma once

#include <imbibe/fixed_grid/mesh/leaf.h>
#include <imbibe/model/sheet.h>

#include <memory>
#include <string_view>
#include <unordered_map>

namespace imbibe
{
/// What a sheet's outline does to the cells. Each keeps its centre, and has just the area and the openings
/// that lie on the sheet. That is exact for a uniform flow along any straight edge.
class SheetCuts
{
public:
  struct Cut
  {
    /// Whether its part on the sheet is no rectangle.
    bool is_slanted() const
    {
      return area < 0.999 * (bounds.x_max - bounds.x_min) * (bounds.y_max - bounds.y_min);
    }

    double area;
    double thickness;
    Bounds bounds;      ///< Of its part on the sheet.
    int passes;         ///< Of the outline through it. With more than one it may join what should be apart.
    bool is_on_border;  ///< Of a region.
    double corner_gap;  ///< To the nearest inner corner,
    double corner_room; ///< and that corner's.
    double fed_length;
  };

  explicit SheetCuts(std::shared_ptr<const Sheet> sheet) : sheet_(std::move(sheet)) {}

  /// The same cells come up at every step, so a leaf's box is asked for only once. The result is valid until
  /// the next call.
  template <typename BoxOf>
  const Cut &of(const LeafKey &key, const BoxOf &box_of) const
  {
    constexpr std::size_t most_known = 1'000'000;
    if (const auto found = known_.find(key); found != known_.end())
      return found->second;
    if (known_.size() >= most_known)
      known_.clear();
    return known_.emplace(key, cut_in(box_of())).first->second;
  }

  /// How much of a line has the sheet on both its sides. See Polygon::chord().
  double opening(int axis, double at, double low, double high) const;

private:
  /// Boost's gives neighbouring leaves the same values.
  struct KeyHash
  {
    std::size_t operator()(const LeafKey &key) const
    {
      return std::hash<std::string_view>()({reinterpret_cast<const char *>(key.data()), sizeof(key)});
    }
  };

  Cut cut_in(const Bounds &box) const;

  std::shared_ptr<const Sheet> sheet_;
  mutable std::unordered_map<LeafKey, Cut, KeyHash> known_;
};
} // namespace imbibe
