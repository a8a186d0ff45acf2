#pragma once

#include <imbibe/fixed_grid/mesh/domain.h>
#include <imbibe/text/record.h>

namespace imbibe
{
/// The part of the lattice that is solved: all of it, unless a shortcut derives another. Hidden cells have no
/// volume, and so stay few.
class Window
{
public:
  virtual ~Window() = default;

  virtual bool hides(const Leaf & /*leaf*/) const { return false; }

  /// Whether it solves all of this leaf, and for nothing but that.
  virtual bool is_plain(const Leaf & /*leaf*/) const { return true; }

  /// About an axis, the cells at this radius on the lattice also stand for all that lies within it.
  virtual double inner_radius() const { return 0; }

  virtual void save(Record & /*saved*/) const {}

  GridCell cell_of(const Leaf &leaf, const Domain &domain) const
  {
    GridCell cell = domain.cell_of(leaf);
    if (hides(leaf))
      cell.volume = 0;
    else if (inner_radius() > 0 && cell.volume > 0 && leaf.corner[0] <= inner_radius())
      cell.volume += pi * square(cell.centre[0] - cell.size[0] / 2) * cell.size[2];
    return cell;
  }
};
} // namespace imbibe
