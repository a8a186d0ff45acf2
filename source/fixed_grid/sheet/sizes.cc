#include <imbibe/fixed_grid/sheet/sizes.h>

#include <algorithm>
#include <cmath>

namespace imbibe
{
namespace
{
/// The cells along the outline, in the feature size. They are for the pictures.
constexpr double along_outline = 4;

/// No cell is split for the outline's sake below this share of the sheet's length.
constexpr double thinnest_part = 2e-5;

/// A cell has the material of its centre, so those at a region's border are so much smaller than at a front.
constexpr double finer_at_border = 8;

Leaf parent_of(Leaf leaf)
{
  leaf.size *= 2;
  for (double &corner : leaf.corner)
    corner = leaf.size * std::floor(corner / leaf.size);
  return leaf;
}

/// Of a leaf's own accord.
bool must_be_split(const Leaf &leaf, const Domain &domain, const GridControls &controls)
{
  const SheetCuts::Cut &cut = domain.cut_of(leaf);
  const double size = leaf.size * domain.unit();
  const double feature = domain.sheet->feature_size;
  const double at_corner =
      std::max(cut.corner_room / controls.across_plume, cut.corner_gap / controls.around_edge);
  return cut.area > 0 &&
         ((cut.passes > 1 && size > thinnest_part * std::max(domain.depth, domain.outline.half(0))) ||
          (cut.passes > 0 && size > feature / along_outline) ||
          (cut.is_on_border && size > feature / (finer_at_border * controls.across_plume)) ||
          size > 1.001 * at_corner);
}
} // namespace

double size_in_sheet(const Leaf &leaf, const Domain &domain, const GridControls &controls)
{
  return std::min(domain.size_between_planes(leaf), must_be_split(leaf, domain, controls) ? leaf.size / 2
                                                    : must_be_split(parent_of(leaf), domain, controls)
                                                        ? leaf.size
                                                        : Range::unbounded);
}
} // namespace imbibe
