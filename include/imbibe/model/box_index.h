#pragma once

#include <array>
#include <memory>
#include <vector>

namespace imbibe
{
struct Box
{
  std::array<double, 3> low;
  std::array<double, 3> high;
};

/// Finds some among many boxes, by their places in the list that it was given.
class BoxIndex
{
public:
  explicit BoxIndex(const std::vector<Box> &boxes);

  /// Those that meet or touch it, in their order.
  std::vector<std::size_t> meeting(const Box &box) const;

  std::size_t nearest(const std::array<double, 3> &point) const;

private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};
} // namespace imbibe
