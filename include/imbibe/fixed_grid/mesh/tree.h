#pragma once

#include <imbibe/fixed_grid/mesh/lattice.h>
#include <imbibe/linear/halo.h>

#include <functional>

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

/// What a cell takes along when the tree changes.
struct Contents
{
  double liquid = 0;         ///< At the step's start, like the next two. It is conserved.
  double permeability = 0;   ///< The relative one.
  double mean_potential = 0; ///< Over the step before.
  double state = 0;          ///< The latest guess for the step's end.
};

/// Wanted sizes are often powers of two themselves, so without the margin rounding would decide.
inline bool is_too_large(double size, double wanted)
{
  return size > 1.001 * wanted;
}

/// A quadtree or an octree of p4est. It fills a box that reaches a power of two from the lattice's
/// origin, down and to every side that is solved, and further beside a wide area. Every call is collective,
/// and its result does not depend on the number of ranks.
class Tree
{
public:
  /// The size wanted of any leaf, by its place alone.
  using SizeRule = std::function<double(const Leaf &)>;

  /// Is given an own leaf's number, and the leaves that now fill it, whose contents are copies of its own.
  using ShareOut = std::function<void(std::size_t, const Leaf *, std::size_t, Contents *)>;

  static std::unique_ptr<Tree> make(const GridProblem &problem, double reach, MPI_Comm communicator);
  virtual ~Tree() = default;

  virtual Leaves leaves() const = 0;

  /// Splits the own leaves that are larger than wanted, and their parts for as long as the rule, if there is
  /// one, asks for it. It may join those far smaller. Returns false if nothing changes.
  virtual bool adapt(const std::vector<double> &wanted_sizes, bool may_join, const SizeRule &rule,
                     const ShareOut &share_out, std::vector<Contents> &contents) = 0;
};
} // namespace imbibe
