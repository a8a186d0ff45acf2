#pragma once

#include <imbibe/fixed_grid/shortcuts/resting.h>

// The two shortcuts that solve only a part of the substrate. Each says where the window must move to, if
// anywhere: before a step, and after a solve that may have shown it to be too narrow. All is collective.
namespace imbibe
{
/// A window, and the liquid that it uncovers.
struct WindowMove
{
  std::shared_ptr<const Window> window;
  Blocks blocks;
};

/// The rim of a thin film under a wide disc. Further in the flow is one-dimensional.
class Rim : public Window
{
public:
  explicit Rim(double inner) : inner_(inner) {}

  /// For a film of this length scale. It is all of the disc unless that is wide enough.
  static std::shared_ptr<const Window> about(double length_scale, const GridProblem &problem);

  static std::optional<WindowMove> widened(const Plumes &plumes, const Fields &fields, Interval step,
                                           bool is_after_solve, const GridProblem &problem);

  bool hides(const Leaf &leaf) const override { return leaf.corner[0] + leaf.size <= inner_; }
  bool is_plain(const Leaf &leaf) const override { return leaf.corner[0] > inner_; }
  double inner_radius() const override { return inner_; }
  void save(Record &saved) const override { saved.set("core", inner_); } // the format's name for it

private:
  double inner_;
};

/// What lies near a pattern's live drops. The plumes are those of the step's start, and the resting liquid is
/// changed to suit, so the grid must be moved.
std::optional<WindowMove> live_tiles_before(Interval step, const std::vector<GridPool> &pools,
                                            const Plumes &plumes, const Fields &fields, Resting &resting,
                                            const GridProblem &problem);

/// It widens faster with each round.
std::optional<WindowMove> live_tiles_after(Interval step, int round, const Cells &cells, const Fields &fields,
                                           Resting &resting, const GridProblem &problem);

std::shared_ptr<const Window> restored_window(const Record &saved);
} // namespace imbibe
