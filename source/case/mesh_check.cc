#include <imbibe/case/mesh_check.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/mesh/sizes.h>

namespace imbibe
{
double drawing_radius(const Case &input)
{
  return input.model.reservoir->early_supply().radius;
}

void check_mesh(Settings &settings, const Front &front, const Case &input)
{
  const double unknowns = estimated_unknowns(front, drawing_radius(input), input.numerics.mesh);
  check_size(settings, unknowns);
  // A shape that defeats the mesher does so at a moderate size too.
  const MeshControls controls = refined(input.numerics.mesh, -std::max(0., std::log2(unknowns / 2e5) / 2));
  make_mesh(with_markers_for(front, drawing_radius(input), controls), drawing_radius(input), controls);
}
} // namespace imbibe
