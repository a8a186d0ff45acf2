#pragma once

#include <imbibe/fixed_grid/fields/grid.h>
#include <imbibe/fixed_grid/shortcuts/windows.h>

namespace imbibe
{
/// A grid that follows the liquid. Every call is collective.
class AdaptiveGrid
{
public:
  /// A coarse one that sees the pools' edges, for liquid that will get about this deep. It has the liquid's
  /// fields, the processes' and those given. The problem must outlive it.
  AdaptiveGrid(const GridProblem &problem, Fields::Rules rules, const std::vector<GridPool> &pools,
               double depth, MPI_Comm communicator);

  AdaptiveGrid(const GridProblem &problem, Fields::Rules rules, std::shared_ptr<const Window> window,
               const StoredGrid &start, MPI_Comm communicator);

  Fields &fields() { return grid_.fields; }
  const std::shared_ptr<const Substrate> &substrate();

  /// At a step's start, as guessed for its end, and in other fields on these cells.
  Plumes plumes_before(Interval step);
  Plumes guessed_plumes(Interval step);
  Plumes plumes_in(const Fields &others, double time);

  /// Refines it as a moist soil needs, wherever the liquid is.
  void refine_far_field();

  /// Saturates it behind an axisymmetric front, given from the contact line to the tip, with just this much
  /// liquid.
  void fill_behind(const std::vector<Point> &front, double liquid, const std::vector<GridPool> &pools);

  /// Saturates a column's cells in turn from a depth on, until they hold this much.
  void fill_below(double top, double liquid);

  /// Before a step: refines ahead of the front and coarsens behind it.
  void follow_front(const std::vector<GridPool> &pools, Interval step);

  /// After a solve: refines by one level where its front lies in cells that are too coarse, or makes room for
  /// it. Returns false if there was no need.
  bool refine_for(const Plumes &guessed, double lattice_reach, const std::vector<GridPool> &pools,
                  Interval step, int round);

  Resting resting; ///< Outside the window.

private:
  const std::shared_ptr<const Sources> &sources_before(double time);
  bool refine_once(const Plumes &plumes, const std::vector<GridPool> &pools, double factor);
  void move_window(const WindowMove &move, std::vector<double> wanted_sizes = {},
                   const Tree::SizeRule &rule = nullptr);
  bool make_room(double lattice_reach);
  bool fill_column();
  void follow_liquid(const std::vector<GridPool> &pools, Interval step);
  void ask_processes(const ComingStep &step, std::vector<double> &wanted_sizes) const;
  void follow_processes(const std::vector<GridPool> &pools, Interval step);

  const GridProblem &problem_;
  Grid grid_;
  std::shared_ptr<const Substrate> substrate_;
  std::shared_ptr<const Sources> sources_;
};
} // namespace imbibe
