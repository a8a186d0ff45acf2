#pragma once

#include <imbibe/front/redistribution.h>
#include <imbibe/mesh/controls.h>

namespace imbibe
{
inline constexpr const char *edge_is_met = "the contact line has met the edge of the drawing area";

/// See MeshControls. Throws StageFailure if there is no dry top.
double corner_scale(const Front &front, double drawing_radius, const MeshControls &controls);

/// To within a factor of about two, without making the mesh.
double estimated_unknowns(const Front &front, double drawing_radius, const MeshControls &controls);

MarkerSpacing marker_spacing(const Front &front, double drawing_radius, const MeshControls &controls);

/// The wanted cell size throughout one wetted region.
class CellSizes
{
public:
  CellSizes(const Front &front, double drawing_radius, const MeshControls &controls);

  double at_contact_line() const { return spacing_.smallest; }
  double at_edge() const { return edge_size_; }

  /// What the spines aim for: graded towards the contact line only.
  double for_spines(Point point) const;

  /// Graded also towards the drawing area's edge and towards sharp bends of the front.
  double at(Point point) const;

private:
  struct Source
  {
    Point position;
    double size;
    double slope;
  };

  MarkerSpacing spacing_;
  Point contact_line_;
  double edge_size_;
  std::vector<Source> sources_;
};
} // namespace imbibe
