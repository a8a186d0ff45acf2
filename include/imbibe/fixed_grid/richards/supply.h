#pragma once

#include <imbibe/fixed_grid/richards/substrate.h>

namespace imbibe
{
/// A reservoir's Pool, by its means over the step. It always has an area.
struct GridPool : Pool
{
  /// A disc has the radius that the supply gives it.
  GridPool(Pool pool, const Retention &fed, const std::shared_ptr<const DrawingArea> &whole, bool is_disc);

  Wetness mean; ///< What its pressure gives the layer that it feeds.
  double mean_pressure = 0;
  std::optional<double> flow_rate;
  std::optional<double> rainfall;
};

/// Where a pool feeds one of this rank's cells.
struct Inlet
{
  int cell;
  int pool;
  double area;
  double conductance;
  std::optional<double> given_flow = {};
  double covered_time = 1;             ///< As a share of the step.
  double most_flow = Range::unbounded; ///< The rain on it.
  double descent = 1;                  ///< The downward part of its inward normal.
};

std::vector<Inlet> inlets_of(const std::vector<GridPool> &pools, const Substrate &substrate);

/// Where a sharp front stays within the top cell over a step, the flow meets only the film's depth, not half
/// the cell's. The gains are the own cells' at the start.
void thin_inlets(std::vector<Inlet> &inlets, const std::vector<GridPool> &pools, const Substrate &substrate,
                 const std::vector<double> &gains, double step);
} // namespace imbibe
