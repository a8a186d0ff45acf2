#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class DeepDrainage : public Boundary
{
public:
  FaceName face() const override { return FaceName::bottom; }
  std::string ledger() const override { return "sunk"; }
  bool is_hidden() const override { return true; } // The box grows before the reservoir's liquid gets there.
  bool allows(Shortcut shortcut) const override { return shortcut == Shortcut::rim_alone; }

  /// What gravity brings in from below is still as it was at time 0.
  Flow outflow(const Patch &patch, const Wetness &cell, Interval /*step*/) const override
  {
    if (patch.fall < 0)
      return {patch.fall * patch.initial.relative_permeability, 0, 0};
    return {patch.fall * cell.relative_permeability, 0, patch.fall};
  }
};
} // namespace

std::shared_ptr<const Boundary> deep_drainage()
{
  return std::make_shared<DeepDrainage>();
}
} // namespace imbibe
