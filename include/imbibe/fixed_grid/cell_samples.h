#pragma once

#include <imbibe/fixed_grid/problem.h>

#include <mpi.h>

// The solution cell by cell as plain values, and what is read from it: where the front is, and where to
// refine.
namespace imbibe
{
struct CellSample
{
  Place centre{};
  Place size{};       ///< Its y is 0 in an axisymmetric grid.
  double w_least = 0; ///< Over the vertices.
  double w_most = 0;
  double w = 0; ///< At the centre, like the gradients.
  Place w_gradient{};
  Place pressure_gradient{};

  bool is_wet() const { return w_most > 0; }
  double bottom() const { return centre[2] - size[2] / 2; }
};

/// Collective: the depth of the lowest wet cell.
double wet_depth(const std::vector<CellSample> &cells, MPI_Comm communicator);

/// Collective.
bool touches_wall(const std::vector<CellSample> &cells, const ObstacleProblem &problem, const Box &box,
                  MPI_Comm communicator);

bool is_too_coarse(const CellSample &cell, const ObstacleProblem &problem, double wet_depth);

/// Collective. Each refinement moves the front a little, into a few more cells that are one level too coarse.
/// Those are not worth another solve.
bool is_fine_enough(const std::vector<CellSample> &cells, const ObstacleProblem &problem, double wet_depth,
                    MPI_Comm communicator);

/// Collective: the medium's, within any one wet cell.
double largest_contrast(const std::vector<CellSample> &cells, const Medium &medium, MPI_Comm communicator);

/// Whether a cell is so large that the drawing area could hide between its vertices.
bool may_hide_area(const CellSample &cell, const ObstacleProblem &problem);

struct FrontPoint
{
  Point position;
  double normal_speed;
};

struct FrontMeasures
{
  double depth = 0;
  double radius = 0;                ///< These three are taken in the surface.
  double length = 0;                ///< Along x.
  double width = 0;                 ///< Along y.
  std::vector<FrontPoint> meridian; ///< Of an axisymmetric front, from the contact line to the tip.
};

/// Collective. Locates the front to a fraction of a cell.
FrontMeasures measure_front(const std::vector<CellSample> &cells, const ObstacleProblem &problem,
                            double influx, MPI_Comm communicator);
} // namespace imbibe
