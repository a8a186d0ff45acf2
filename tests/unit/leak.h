// A boundary condition that the program does not have, in one file.
#pragma once

#include <imbibe/fixed_grid/richards/process.h>
#include <imbibe/same_time.h>

namespace imbibe
{
/// From a time on, the bottom lets through a given flux wherever it is wet.
class Leak : public Boundary
{
public:
  Leak(double flux, double from) : flux_(flux), from_(from) {}

  FaceName face() const override { return FaceName::bottom; }
  std::string ledger() const override { return "leaked"; }
  double next_event(double time) const override { return is_reached(from_, time) ? Range::unbounded : from_; }

  Flow outflow(const Patch &patch, const Wetness &cell, Interval step) const override
  {
    const double most = is_reached(from_, step.start) ? flux_ * patch.area : 0;
    return {most * cell.relative_permeability, 0, most};
  }

private:
  double flux_;
  double from_;
};
} // namespace imbibe
