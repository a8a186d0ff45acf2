#pragma once

#include <imbibe/fixed_grid/mesh/cells.h>

namespace imbibe
{
/// The links between wet cells, along which a concentration has a slope. All values are those of the cells
/// held.
class Stencil
{
public:
  struct Pair
  {
    int from;
    int to;
    int axis;
    std::size_t link;
    Place offset;                    ///< From centre to centre.
    std::array<double, 2> weights{}; ///< Of their difference, in the gradients at the two ends.
  };

  /// The cells must outlive it.
  Stencil(const Cells &of, const std::vector<char> &is_wet);

  /// Collective.
  std::array<std::vector<double>, 3> gradients(const std::vector<double> &values) const;

  const Cells &cells;
  std::vector<Pair> pairs;
  std::vector<int> axes; ///< Those that the grid has.
};
} // namespace imbibe
