#pragma once

#include <imbibe/fixed_grid/fields/stored_grid.h>

namespace imbibe
{
/// Fields on a tree that can change. Every call is collective.
class Grid
{
public:
  /// The domain must outlive it.
  Grid(const Domain &domain, Fields::Rules rules, std::shared_ptr<const Window> window,
       const StoredGrid &start, MPI_Comm communicator);

  const std::shared_ptr<const Cells> &cells() const { return cells_; }

  /// See Tree::adapt(). Returns false if nothing changes.
  bool adapt(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule = nullptr);

  /// The cells that it hides are emptied, and those that it uncovers take in the blocks. In the same change
  /// of the tree it does what adapt() would with these sizes.
  void move_window(std::shared_ptr<const Window> window, const Blocks &blocks,
                   std::vector<double> wanted_sizes = {}, const Tree::SizeRule &rule = nullptr);

  /// Makes the box reach twice this far on the lattice, unless it does. The rule sizes the new cells.
  bool make_room(double reach, const Tree::SizeRule &rule = nullptr);

  Fields fields;

private:
  void plant(const StoredGrid &start, std::shared_ptr<const Window> window, const Tree::SizeRule &rule);
  bool change_tree(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule,
                   const Cells &before);
  std::array<double, 2> far_corner() const;
  Blocks column_in(const std::array<double, 2> &corner) const;

  /// Those of all ranks that meet this one's leaves.
  Blocks delivered(const Blocks &blocks) const;

  const Domain &domain_;
  MPI_Comm communicator_;
  std::unique_ptr<Tree> tree_;
  std::shared_ptr<const Cells> cells_;
};
} // namespace imbibe
