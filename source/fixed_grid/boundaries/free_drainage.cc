#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class FreeDrainage : public Boundary
{
public:
  explicit FreeDrainage(bool is_far_below) : is_far_below_(is_far_below) {}

  FaceName face() const override { return FaceName::bottom; }
  std::string ledger() const override { return is_far_below_ ? "sunk" : "drained"; }
  /// The box grows before the reservoir's liquid gets there.
  bool is_hidden() const override { return is_far_below_; }
  bool allows(Shortcut shortcut) const override { return is_far_below_ && shortcut == Shortcut::rim_alone; }

  /// What gravity brings in from below is still as it was at time 0.
  Flow outflow(const Patch &patch, const Wetness &cell, Interval /*step*/) const override
  {
    if (patch.fall < 0)
      return {patch.fall * patch.initial.relative_permeability, 0, 0};
    return {patch.fall * cell.relative_permeability, 0, patch.fall};
  }

private:
  bool is_far_below_;
};
} // namespace

std::shared_ptr<const Boundary> free_drainage(bool is_far_below)
{
  return std::make_shared<FreeDrainage>(is_far_below);
}
} // namespace imbibe
