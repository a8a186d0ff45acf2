#pragma once

#include <imbibe/fixed_grid/results/plumes.h>

namespace imbibe
{
/// How far the front gets in each direction.
struct Extents
{
  enum { down, out, out_at_surface, plus_x, plus_y, minus_x, minus_y, on_lattice, n_directions };

  /// The front lies this far from a cell's centre, along an axis and to one side.
  void add(const GridCell &cell, int axis, double side, double distance);

  void extend(int direction, double value) { furthest[direction] = std::max(furthest[direction], value); }

  static constexpr double none = -Range::unbounded;
  std::array<double, n_directions> furthest{0, 0, 0, none, none, none, none, 0};
};

/// The wetted region, to a fraction of a cell.
struct GridMeasures
{
  double liquid = 0;
  double wetted_volume = 0; ///< The integral of the saturation.

  double radius = 0; ///< These three are taken in the surface.
  double length = 0; ///< Along x.
  double width = 0;  ///< Along y.
  double depth = 0;

  double area =
      0; ///< Of a sheet. Its depths count along x from its left end, and its radii are those of this area.
  double widest_radius = 0;
  double greatest_depth = 0;
  double lattice_reach = 0; ///< From the origin to the far side of any wet cell, less the overhang.

  /// Sets the lengths above.
  void take(const Extents &found, const Domain &domain);
  Extents extents;
};

/// Collective, like the rest here.
GridMeasures measure(const Plumes &plumes, bool is_disc);

/// Of each of some parts, given the part of each cell held, or -1. With none given, all is one part. A
/// gradual front may be taken at another level of the wetness.
std::vector<Extents> extents_of(const Plumes &plumes, const std::vector<int> &parts = {},
                                std::size_t n_parts = 1, double level = 0.5);

/// How far the front lies beyond the centre of a wet cell towards a dry one, given how wet they are.
double front_past_centre(const GridCell &behind, const GridCell &ahead, int axis, double wet, double dry,
                         bool is_sharp);

/// The lengths and the area alone, of a gradual front at another level of the wetness.
GridMeasures measure_at(const Plumes &plumes, double level);

/// The flux through each own cell along each axis: the mean of that through its two sides.
std::array<std::vector<double>, 3> cell_fluxes(const Cells &cells, const std::vector<double> &link_flows,
                                               const std::vector<Inlet> &inlets,
                                               const std::vector<double> &inflows);

/// The medium's, within any one wet cell. Throws StageFailure if its formulas fail in one.
double largest_contrast(const Cells &cells, const std::vector<double> &saturations, const Medium &medium);
} // namespace imbibe
