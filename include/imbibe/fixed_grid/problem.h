#pragma once

#include <imbibe/fixed_grid/controls.h>
#include <imbibe/fixed_grid/richards/supply.h>
#include <imbibe/model/pattern.h>

namespace imbibe
{
/// What the start of a run is resolved for. A film thinner than the length scale is soon outgrown.
struct FirstPlume
{
  double length_scale = 0;
  double film = 0;            ///< The same for the steps.
  double liquid = 0;          ///< The least that a step's error is weighed against.
  double skin = length_scale; ///< The same as the length scale, for what a face loses.
};

/// A case as the fixed grid takes it. It must stay in its place while it is solved.
struct GridProblem
{
  /// The drawing area is that at time 0; of a pattern, that of all its drops. The model gives the rest of the
  /// shape, and the boundary conditions.
  GridProblem(Model physics, const Shape &plan, bool is_moist);

  Model model;
  Domain domain;
  Materials materials;
  Processes processes;

  bool is_disc = true;    ///< Then the drawing area has the reservoir's radius.
  DropPattern drops = {}; ///< If it is fed a drop at a time.
  std::vector<Place> probes = {};

  double largest_step = Range::unbounded;
  std::set<Shortcut> ruled_out = {}; ///< By the user, or by what the run is asked for.
  FirstPlume first = {};
  double share_of_drops = 1; ///< Of their depths, if a result is wanted before they are gone.
  GridControls controls{};

  /// Sets the controls. Call it once all else is set.
  void refine_to(double refinement);
  void add(std::shared_ptr<const Process> process);

  bool takes(Shortcut shortcut) const { return controls.shortcuts.count(shortcut) > 0; }
  const DrawingArea &area() const { return *domain.inlet; }

  /// Down to the first interface, or to the bottom.
  double top_thickness() const
  {
    return domain.interfaces.empty() ? domain.depth : domain.interfaces.front();
  }

  /// Whether it has a bottom that the liquid has yet to reach.
  bool may_strike_through() const
  {
    return model.has_bottom() && !(model.sample.is_covered && materials.is_moist());
  }

  /// Whether liquid may lie in a film that is far thinner than a cell.
  bool has_thin_film() const
  {
    return materials.is_sharp() && !domain.is_sheet() &&
           (model.reservoir->edge == Edge::ahead_of_front || !drops.empty());
  }

  /// Those that give anything in a step.
  std::vector<GridPool> pools(const ReservoirState &start, double step = 0, Outflow outflow = {0}) const;
};
} // namespace imbibe
