#pragma once

#include <imbibe/fixed_grid/cells.h>

namespace imbibe
{
/// The wetted region, to a fraction of a cell.
struct GridMeasures
{
  double liquid = 0;
  double wetted_volume = 0; ///< The integral of the saturation.
  double wettest = 0;       ///< The largest saturation.

  double radius = 0; ///< These three are taken in the surface.
  double length = 0; ///< Along x.
  double width = 0;  ///< Along y.
  double depth = 0;

  double widest_radius = 0;
  double greatest_depth = 0;
  double lattice_reach = 0; ///< From the origin to the far side of any wet cell.
};

/// Collective, like the rest here. The saturations are those of the cells held.
GridMeasures measure(const Cells &cells, const std::vector<double> &saturations, const GridProblem &problem);

/// The length that the cells and the steps are fitted to: the depth, but no more than a column's width, and
/// in a sheet the distance that the liquid has spread.
double span_of(const GridMeasures &measures, const GridProblem &problem);

/// About how far the front has moved between two states.
double distance_moved(const Cells &cells, const std::vector<double> &before,
                      const std::vector<double> &after);

/// The medium's, within any one wet cell. Throws StageFailure if its formulas fail in one.
double largest_contrast(const Cells &cells, const std::vector<double> &saturations, const Medium &medium);
} // namespace imbibe
