#pragma once

#include <imbibe/fixed_grid/shortcuts/resting.h>

#include <cstdint>

namespace imbibe
{
/// Cells and what they hold. It is a plain value, apart from the tree.
struct Field
{
  std::shared_ptr<const Cells> cells;
  std::vector<Contents> contents; ///< Of the own cells.

  Resting resting; ///< Outside their window.

  double time = 0; ///< Of the guesses.

  /// A cell's state at a time, were there no reservoir. Contents and saturations count from that.
  double background_state(int cell, double when, const GridProblem &problem) const;

  /// Of the cells held, at the step's start and as guessed for its end. Collective.
  std::vector<double> saturations() const;
  std::vector<double> guessed_saturations(const GridProblem &problem) const;
};

/// A leaf of any box. Its layout is part of the checkpoint format.
struct StoredLeaf
{
  LeafKey key;
  Contents contents;
};
static_assert(sizeof(StoredLeaf) == 48);

/// This rank's.
std::vector<StoredLeaf> stored(const Field &field);

/// A field on a tree that can change. Every call is collective.
class Grid
{
public:
  /// Dry, in a box of this reach on the lattice, or with the given leaves in it.
  Grid(const GridProblem &problem, double reach, MPI_Comm communicator, Window window = Window(),
       const std::vector<StoredLeaf> &leaves = {});

  const Lattice &lattice() const { return lattice_; }
  double reach() const { return reach_; }

  /// See Tree::adapt().
  bool adapt(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule = nullptr);

  /// The cells that it hides are emptied, and those that it uncovers take in the blocks. In the same change
  /// of the tree it does what adapt() would with these sizes.
  void move_window(Window window, const std::vector<LiquidBlock> &blocks,
                   std::vector<double> wanted_sizes = {}, const Tree::SizeRule &rule = nullptr);

  /// Moves the walls out, if liquid this far from the origin is near them.
  bool make_room(double lattice_reach);

  Field field;

private:
  void plant(const std::vector<StoredLeaf> &leaves);
  bool change_tree(const std::vector<double> &wanted_sizes, bool may_join, const Tree::SizeRule &rule);
  double room_in(const Leaf &leaf) const;

  const GridProblem &problem_;
  MPI_Comm communicator_;
  Lattice lattice_;
  double reach_;
  std::unique_ptr<Tree> tree_;
};
} // namespace imbibe
