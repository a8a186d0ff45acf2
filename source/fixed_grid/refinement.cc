#include <imbibe/collective.h>
#include <imbibe/fixed_grid/cell_samples.h>

namespace imbibe
{
namespace
{
/// Fine cells reach this many of their widths in from the front, past those that locate it.
constexpr double front_band = 4.5;

/// From the drawing area's edge to the nearest point of the cell.
double edge_distance(const CellSample &cell, const ObstacleProblem &problem)
{
  const double sideways = problem.area->edge_distance(cell.centre[0], cell.centre[1]) -
                          std::hypot(cell.size[0], cell.size[1]) / 2;
  return std::hypot(std::max(0., sideways), cell.centre[2] + cell.size[2] / 2);
}

/// Of the layers beside the interfaces that cut the cell; infinite if none does.
double thinnest_cut_layer(const CellSample &cell, const Medium &medium)
{
  const std::vector<double> depths = medium.interfaces();
  double thinnest = Range::unbounded;
  for (std::size_t i = 0; i < depths.size(); ++i)
    if (std::abs(depths[i] + cell.centre[2]) < (0.5 - 1e-9) * cell.size[2])
      thinnest = std::min({thinnest, layer_size(depths, i), layer_size(depths, i + 1)});
  return thinnest;
}

double largest(double value, MPI_Comm communicator)
{
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator);
  return value;
}
} // namespace

double wet_depth(const std::vector<CellSample> &cells, MPI_Comm communicator)
{
  double depth = 0;
  for (const CellSample &cell : cells)
    depth = cell.is_wet() ? std::max(depth, -cell.bottom()) : depth;
  return largest(depth, communicator);
}

bool touches_wall(const std::vector<CellSample> &cells, const ObstacleProblem &problem, const Box &box,
                  MPI_Comm communicator)
{
  const auto touches = [&](const CellSample &cell) {
    bool found = cell.centre[2] - cell.size[2] < box.low[2];
    for (std::size_t d = 0; d < (problem.three_dimensional ? 2 : 1); ++d) {
      const bool has_low_wall = problem.three_dimensional && !problem.mirrored[d];
      found = found || cell.centre[d] + cell.size[d] > box.high[d] ||
              (has_low_wall && cell.centre[d] - cell.size[d] < box.low[d]);
    }
    return found && cell.w_least > 0;
  };
  return largest(std::any_of(cells.begin(), cells.end(), touches) ? 1 : 0, communicator) > 0;
}

double largest_contrast(const std::vector<CellSample> &cells, const Medium &medium, MPI_Comm communicator)
{
  double contrast = 1;
  together_or_fail(communicator, [&] {
    for (const CellSample &cell : cells)
      if (cell.is_wet()) {
        const Point centre = meridional(cell.centre);
        const Point half{std::min(centre.r, cell.size[0] / 2), cell.size[2] / 2};
        contrast = std::max(contrast, medium.contrast({centre, centre + half, centre - half}));
      }
  });
  return largest(contrast, communicator);
}

bool may_hide_area(const CellSample &cell, const ObstacleProblem &problem)
{
  return cell.size[0] > 0.3 * problem.area->feature_size() && edge_distance(cell, problem) < cell.size[0] / 2;
}

namespace
{
/// The cell's size over the wanted one.
double coarseness(const CellSample &cell, const ObstacleProblem &problem, double depth)
{
  const GridControls &controls = problem.controls;
  double wanted = std::max(std::min(depth, problem.area->feature_size()) / controls.at_edge,
                           edge_distance(cell, problem) / controls.around_edge);
  if (cell.is_wet()) {
    const Medium &medium = *problem.model.medium;
    const Point at = meridional(cell.centre);
    const double from_front =
        std::sqrt(2 * std::max(0., cell.w_least) * medium.permeability(at) / medium.porosity(at));
    const double layer = thinnest_cut_layer(cell, medium);
    const bool is_fine = from_front < front_band * depth / controls.across_depth || std::isfinite(layer);
    wanted = std::min({wanted, layer, depth / (is_fine ? controls.across_depth : controls.in_bulk)});
  }
  // The depth is a multiple of the cell size, so without the margin rounding would decide.
  return cell.size[0] / (1.001 * wanted);
}
} // namespace

bool is_too_coarse(const CellSample &cell, const ObstacleProblem &problem, double wet_depth)
{
  return coarseness(cell, problem, wet_depth) > 1;
}

bool is_fine_enough(const std::vector<CellSample> &cells, const ObstacleProblem &problem, double wet_depth,
                    MPI_Comm communicator)
{
  double worst = 0;
  long surplus = 0; // of too coarse cells over one in a hundred
  for (const CellSample &cell : cells) {
    const double ratio = coarseness(cell, problem, wet_depth);
    const bool hides_layer =
        cell.is_wet() && cell.size[2] > 1.001 * thinnest_cut_layer(cell, *problem.model.medium);
    worst = std::max(worst, hides_layer ? Range::unbounded : ratio);
    surplus += ratio > 1 ? 99 : -1;
  }
  MPI_Allreduce(MPI_IN_PLACE, &surplus, 1, MPI_LONG, MPI_SUM, communicator);
  return largest(worst, communicator) <= 2 && surplus <= 0;
}
} // namespace imbibe
