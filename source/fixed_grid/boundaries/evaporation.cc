#include <imbibe/fixed_grid/boundaries/boundaries.h>

namespace imbibe
{
namespace
{
class EvaporatingFace : public Boundary
{
public:
  EvaporatingFace(FaceName face, Evaporation evaporation, double factor)
      : face_(face), evaporation_(std::move(evaporation)), factor_(factor)
  {}

  FaceName face() const override { return face_; }
  std::string ledger() const override { return "evaporated"; }
  bool distils() const override { return true; }
  double next_event(double time) const override { return evaporation_.rate.next_jump(time); }

  bool allows(Shortcut shortcut) const override
  {
    return shortcut == Shortcut::rim_alone || shortcut == Shortcut::shared_step;
  }

  double longest_step(Interval step, double change) const override
  {
    return evaporation_.rate.longest_step(step.start, step.length(), change);
  }

  Flow outflow(const Patch &patch, const Wetness &cell, Interval step) const override
  {
    const double potential_rate = factor_ * evaporation_.rate.mean(step.start, step.end) * patch.area;
    if (!evaporation_.driest_pressure)
      return {potential_rate * cell.relative_permeability, 0, potential_rate};

    // The potential is nearly linear across a dry skin, so no cell need be as thin as that.
    const Wetness dry = patch.curve.at(patch.curve.state_at(*evaporation_.driest_pressure)).value;
    const double fall = std::max(0., patch.fall);
    const double most = patch.conductance * (cell.potential - dry.potential) +
                        fall * (cell.relative_permeability - dry.relative_permeability);
    if (most <= 0 || most >= potential_rate)
      return {std::clamp(most, 0., potential_rate), 0, 0};
    return {most, patch.conductance, fall};
  }

private:
  FaceName face_;
  Evaporation evaporation_;
  double factor_;
};
} // namespace

std::shared_ptr<const Boundary> evaporating_face(FaceName face, const Evaporation &evaporation, double factor)
{
  return std::make_shared<EvaporatingFace>(face, evaporation, factor);
}
} // namespace imbibe
