#pragma once

#include <imbibe/fixed_grid/richards/supply.h>

// Chooses the part of the substrate that is solved: the rim of a thin film, or what lies near a pattern's
// live drops.
namespace imbibe
{
/// The window for a dry start whose liquid will get about this deep.
Window first_window(const GridProblem &problem, double span);

/// A window, and the liquid that it uncovers.
struct Focus
{
  Window window;
  std::vector<LiquidBlock> blocks;
};

/// The times at which a step begins and ends.
struct Interval
{
  double start;
  double end;
};

/// For a step to come, unless the field's window will do. The field's resting liquid is then changed to suit,
/// so the grid must be moved to it. Collective, like the next.
std::optional<Focus> focus_before(Field &field, const std::vector<GridPool> &pools, double span,
                                  Interval step, const GridProblem &problem);

/// The same if a solve has shown the window to be too narrow. It widens faster with each round.
std::optional<Focus> focus_after(Field &field, double span, Interval step, int round,
                                 const GridProblem &problem);
} // namespace imbibe
