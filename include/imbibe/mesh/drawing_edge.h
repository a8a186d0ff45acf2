#pragma once

#include <imbibe/mesh/mesh.h>
#include <imbibe/mesh/skeleton.h>

// The velocity goes as distance^(-1/2) at the edge of the drawing area. These steps resolve that.
namespace imbibe
{
/// Puts a vertex on the edge, if no spine stands there.
void add_edge_vertex(Skeleton &skeleton, double drawing_radius);

/// Halves the blocks around the edge, again and again, until their side is below the size.
void refine_blocks_at_edge(Skeleton &skeleton, double drawing_radius, double size);

/// Moves the mid-side nodes next to the edge to a quarter of their sides, which puts sqrt(distance) into the
/// shape functions.
void move_to_quarter_points(Mesh &mesh);
} // namespace imbibe
