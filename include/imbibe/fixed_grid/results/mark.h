#pragma once

#include <imbibe/fixed_grid/results/plumes.h>

#include <map>

namespace imbibe
{
/// A closed line in the surface, with the mark on its left.
using Loop = std::vector<std::array<double, 2>>;

/// How much of each square of a chequered plane is covered, by its two indices.
using Plan = std::map<std::array<int, 2>, double>;

/// A square that is at least half covered, beside one that is not.
struct EdgeSquare
{
  std::array<int, 2> at;
  std::array<double, 9> shares; ///< Of the three by three squares about it.
};

std::vector<EdgeSquare> edge_of(const Plan &plan);

/// Where a plan is half covered, in units of a square's side. A sharp front lies within the squares that
/// are partly covered, and a gradual one between their centres.
std::vector<Loop> outline_of(const std::vector<EdgeSquare> &edge, bool is_sharp);

/// A leaf, and its saturation over that of the fullest about it.
struct WetLeaf
{
  Leaf leaf;
  double wetness;
};

/// The outline of the liquid in all ranks' leaves as it is seen from above, to a fraction of a cell at the
/// front. Only the root gets it. Collective.
std::vector<Loop> mark_of(const std::vector<WetLeaf> &leaves, const GridProblem &problem,
                          MPI_Comm communicator);

struct MarkMeasures
{
  double area = 0;
  double perimeter = 0;
  double mean_bleed = 0; ///< From the drops to the outline.
  double largest_bleed = 0;
};

MarkMeasures measure(const std::vector<Loop> &outline, const DrawingArea &drops);
} // namespace imbibe
