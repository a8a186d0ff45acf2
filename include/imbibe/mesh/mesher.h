#pragma once

#include <imbibe/front/front.h>
#include <imbibe/mesh/controls.h>
#include <imbibe/mesh/mesh.h>

namespace imbibe
{
/// The front with its markers spaced to suit the controls.
Front with_markers_for(const Front &front, double drawing_radius, const MeshControls &controls);

/// Meshes the region behind a front, with about one cell side between markers.
/// Throws StageFailure rather than return a mesh with a Jacobian that is not positive.
Mesh make_mesh(const Front &front, double drawing_radius, const MeshControls &controls);
} // namespace imbibe
