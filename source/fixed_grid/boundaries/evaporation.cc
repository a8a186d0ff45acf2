#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class Evaporation : public Boundary
{
public:
  explicit Evaporation(double rate) : rate_(rate) {}

  FaceName face() const override { return FaceName::top; }
  std::string ledger() const override { return "evaporated"; }
  bool allows(Shortcut shortcut) const override
  {
    return shortcut == Shortcut::rim_alone || shortcut == Shortcut::shared_step;
  }

  Flow outflow(const Patch &patch, const Wetness &cell, Interval /*step*/) const override
  {
    return {rate_ * patch.area * cell.relative_permeability, 0, rate_ * patch.area};
  }

private:
  double rate_;
};
} // namespace

std::shared_ptr<const Boundary> evaporation(double rate)
{
  return std::make_shared<Evaporation>(rate);
}
} // namespace imbibe
