#include <imbibe/case/parts.h>
#include <imbibe/mesh/mesher.h>
#include <imbibe/mesh/sizes.h>

namespace imbibe
{
void check_mesh(Settings &settings, const Front &front, const Case &input)
{
  const double unknowns = estimated_unknowns(front, input.model.first_radius(), input.numerics.mesh);
  check_size(settings, unknowns);
  // A shape that defeats the mesher does so at a moderate size too.
  const MeshControls controls = refined(input.numerics.mesh, -std::max(0., std::log2(unknowns / 2e5) / 2));
  make_mesh(with_markers_for(front, input.model.first_radius(), controls), input.model.first_radius(),
            controls);
}
} // namespace imbibe
