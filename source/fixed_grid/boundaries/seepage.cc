#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class SeepageFace : public Boundary
{
public:
  FaceName face() const override { return FaceName::bottom; }
  std::string ledger() const override { return "drained"; }
  bool holds_pressure() const override { return true; }

  Flow outflow(const Patch &patch, const Wetness &cell, Interval /*step*/) const override
  {
    const double at_zero_head = patch.curve.at(patch.curve.state_at(0)).value.potential;
    const double flow =
        patch.conductance * (cell.potential - at_zero_head) + patch.fall * cell.relative_permeability;
    return flow > 0 ? Flow{flow, patch.conductance, patch.fall} : Flow{0, 0, 0};
  }
};
} // namespace

std::shared_ptr<const Boundary> seepage_face()
{
  return std::make_shared<SeepageFace>();
}
} // namespace imbibe
