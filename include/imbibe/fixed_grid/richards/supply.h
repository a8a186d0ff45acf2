#pragma once

#include <imbibe/fixed_grid/fields/grid.h>

namespace imbibe
{
/// A reservoir's Pool, by its means over the step.
struct GridPool
{
  std::shared_ptr<const DrawingArea> area;
  Wetness mean; ///< What its pressure gives the top layer.
  std::optional<double> flow_rate;
  double left;
  double leeway;
  bool finds_radius;
  std::shared_ptr<const DrawingArea> first_area;
  std::vector<std::pair<Disc, double>> latecomers;
};

std::vector<GridPool> pools_during(const ReservoirState &start, double step, Outflow outflow,
                                   const GridProblem &problem);

/// Where a pool feeds one of this rank's cells.
struct Inlet
{
  int cell;
  int pool;
  double area;
  double conductance;
  std::optional<double> given_flow = {};
  double covered_time = 1; ///< As a share of the step.
};

/// Where a spreading pool's film stays within the top cell over a step, the flow meets only that film's
/// depth, not half the cell's.
void thin_inlets(std::vector<Inlet> &inlets, const std::vector<GridPool> &pools, const Field &field,
                 double step);

std::vector<Inlet> inlets_of(const std::vector<GridPool> &pools, const Cells &cells,
                             const GridProblem &problem);
} // namespace imbibe
