#pragma once

#include <imbibe/fixed_grid/mesh/domain.h>
#include <imbibe/linear/halo.h>

#include <functional>
#include <optional>

namespace imbibe
{
/// Where two leaves meet, of which this rank owns one or both.
struct Face
{
  int low;
  int high;
  int axis; ///< 0 to 2, for x to z.
};

/// One rank's share of the tree, in the numbering of its halo.
struct Leaves
{
  std::vector<Leaf> held;
  std::vector<Face> faces;
  Halo halo;
};

/// Wanted sizes are often powers of two themselves, so without the margin rounding would decide.
inline bool is_too_large(double size, double wanted)
{
  return size > 1.001 * wanted;
}

/// A quadtree or an octree of p4est, or a column's binary tree. It fills a box that reaches a power of two
/// from the lattice's origin, down and to every side that is solved, and further beside a wide area. Every
/// call is collective, and its result does not depend on the number of ranks.
class Tree
{
public:
  /// The size wanted of any leaf, by its place alone.
  using SizeRule = std::function<double(const Leaf &)>;

  static std::unique_ptr<Tree> make(const Domain &domain, double reach, MPI_Comm communicator);
  virtual ~Tree() = default;

  virtual Leaves leaves() const = 0;
  virtual std::vector<Leaf> own_leaves() const = 0;

  /// Those that share the tree.
  virtual MPI_Comm communicator() const = 0;

  /// The ranks that own a leaf which meets a shape, in order. The test is given cubes of any size. Not
  /// collective.
  virtual std::vector<int> ranks_meeting(const std::function<bool(const Leaf &)> &meets) const = 0;

  /// Splits the own leaves that are larger than wanted, and their parts for as long as the rule, if there is
  /// one, asks for it. It may join those far smaller. Returns the new own leaves, which fill what the old
  /// ones did, unless nothing changes.
  virtual std::optional<std::vector<Leaf>> adapt(const std::vector<double> &wanted_sizes, bool may_join,
                                                 const SizeRule &rule) = 0;

  /// Deals the leaves out anew by their weights, and with each so many values.
  virtual void repartition(const std::function<int(std::size_t)> &weight, std::vector<double> &values,
                           std::size_t per_leaf) = 0;

  /// Splits the leaves for as long as the rule asks for it, and gives each rank as many.
  void split_evenly(const SizeRule &rule);
};

/// Each rank holds all of it, so its leaves' communicator is MPI_COMM_SELF. They run from the top down.
std::unique_ptr<Tree> column_tree(double reach);
} // namespace imbibe
