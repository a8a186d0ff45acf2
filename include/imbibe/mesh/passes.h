#pragma once

#include <imbibe/mesh/mesh.h>
#include <imbibe/mesh/sizes.h>
#include <imbibe/mesh/skeleton.h>
#include <imbibe/mesh/spines.h>

// The mesher's passes, each in a file of its own.
namespace imbibe
{
/// Fills the strips between neighbouring spines with blocks and wedges.
Skeleton fill_strips(const Front &front, std::vector<Spine> spines);

/// Makes cell sides run along the horizontal lines at these depths: vertices near a line move onto it, and
/// the sides that still cross it are split there.
void fit_interfaces(Skeleton &skeleton, const Front &front, const std::vector<double> &depths);

/// Puts a vertex on the edge, if no spine stands there.
void add_edge_vertex(Skeleton &skeleton, double drawing_radius);

/// Halves the blocks around the edge, again and again, until their side is below the size.
void refine_blocks_at_edge(Skeleton &skeleton, double drawing_radius, double size);

/// Moves the mid-side nodes next to the edge to a quarter of their sides, which puts sqrt(distance) into the
/// shape functions.
void move_to_quarter_points(Mesh &mesh);

/// Mends the places where spines alone give cells that are too large or badly shaped: around the drawing
/// area's edge, where spines fan out, and where they graze the front. Good cells are left as they are.
void polish(Skeleton &skeleton, const CellSizes &sizes);
} // namespace imbibe
