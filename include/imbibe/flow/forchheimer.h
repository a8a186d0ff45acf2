#pragma once

#include <imbibe/flow/mixed_system.h>
#include <imbibe/model/inertia.h>

namespace imbibe
{
/// Newton's method for Forchheimer's law. At each Gauss point the law is replaced by its tangent at some
/// flux. The law is convex in the flux, so moving that flux converges from any start, which moving the slope
/// does not.
class Forchheimer
{
public:
  /// It starts from Darcy's law. The samples are those of the assembler's cells.
  Forchheimer(Inertia inertia, const Layout &layout, const Assembler &assembler,
              std::vector<CellSamples> samples, bool is_flux_given);

  /// Moves the tangents to the fluxes that a head gives. Returns by what share the head misses the law at
  /// worst. Collective.
  double update(const NodalVector &head);

  /// Gives the system the present tangents. The plain head needs only a part of that work.
  void linearise(MixedSystem &system, bool for_plain_head) const;

private:
  Inertia inertia_;
  const Layout &layout_;
  const Assembler &assembler_;
  std::vector<CellSamples> samples_;
  std::vector<Point> fluxes_; ///< At each sample, against the flow: along the head's gradient.
  bool is_flux_given_;
  bool has_moved_ = false;
};
} // namespace imbibe
