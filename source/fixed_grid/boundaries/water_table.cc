#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class WaterTable : public Boundary
{
public:
  FaceName face() const override { return FaceName::bottom; }
  std::string ledger() const override { return "drained"; }
  bool holds_pressure() const override { return true; }
  bool allows(Shortcut shortcut) const override { return shortcut == Shortcut::rim_alone; }

  /// The soil starts hydrostatic, so the flow counts from that state, as it does along the links.
  Flow outflow(const Patch &patch, const Wetness &cell, Interval /*step*/) const override
  {
    return {patch.conductance * (cell.potential - patch.initial.potential) +
                patch.fall * (cell.relative_permeability - patch.initial.relative_permeability),
            patch.conductance, patch.fall};
  }
};
} // namespace

std::shared_ptr<const Boundary> water_table()
{
  return std::make_shared<WaterTable>();
}
} // namespace imbibe
