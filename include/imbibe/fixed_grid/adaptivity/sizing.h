#pragma once

#include <imbibe/fixed_grid/results/plumes.h>

namespace imbibe
{
/// The sizes that a state asks of the cells. Collective.
class Sizing
{
public:
  /// The arguments must outlive it.
  Sizing(const Plumes &plumes, const std::vector<GridPool> &pools, const GridProblem &problem);

  /// The worst of the front's cells, over its wanted size.
  double coarseness() const { return coarseness_; }

  /// Each refinement moves the front a little, into a few more cells that are one level too coarse. Those are
  /// not worth another solve.
  bool is_fine_enough() const { return is_fine_enough_; }

  /// Of the own cells, on the lattice, as if all controls were coarser by a factor.
  std::vector<double> wanted_sizes(double factor) const;

  /// What the edges, a wall and the probes ask of any cell, and a drop of one that it is about to wet.
  double by_place(const Leaf &leaf, const GridCell &cell, double factor, bool is_dry) const;

private:
  std::vector<double> sizes_near_front(double factor) const;
  double size_near_edges(const GridCell &cell, double factor, bool is_dry) const;
  double size_near_probes(const GridCell &cell, double factor) const;
  double size_near_wall(const GridCell &cell, double factor) const;
  bool meets_slanted_edge(int cell) const;
  double finest(int cell) const { return plumes_.of(cell).length_scale / controls_.across_plume; }

  const Plumes &plumes_;
  const Cells &cells_;
  const GridProblem &problem_;
  const GridControls &controls_;
  double largest_length_scale_;
  bool idle_area_; ///< A moist soil changes by itself, which matters about the drawing area even while it is
                   ///< dry.
  std::vector<std::pair<const DrawingArea *, Bounds>> edges_;
  std::vector<double> front_sizes_; ///< What the jumps to its neighbours ask of each cell.
  double coarseness_ = 0;
  bool is_fine_enough_ = false;
};
} // namespace imbibe
