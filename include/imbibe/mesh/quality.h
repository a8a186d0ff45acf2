#pragma once

#include <imbibe/mesh/mesh.h>

namespace imbibe
{
/// Whether the Jacobian is positive throughout every cell. It may vanish at the drawing area's edge, as it
/// does by design in a quarter-point cell.
bool has_positive_jacobians(const Mesh &mesh);

/// Straightens the sides of any cell that its curved side tangles. Only the slivers between the front and an
/// interface that it nearly touches need this.
void straighten_tangled_cells(Mesh &mesh);
} // namespace imbibe
