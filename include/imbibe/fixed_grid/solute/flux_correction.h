#pragma once

#include <imbibe/fixed_grid/solute/stencil.h>

namespace imbibe
{
/// Flux-corrected transport, by Zalesak's limiter. A simple step has led from one set of concentrations to
/// another, and moving so much more along each pair would make it accurate. As much of that is done as leaves
/// every cell within the range of its neighbours.
class FluxCorrection
{
public:
  /// All are of the cells held. The stencil and the rooms must outlive it.
  FluxCorrection(const Stencil &stencil, const std::vector<double> &before, const std::vector<double> &after,
                 const std::vector<double> &rooms);

  /// To the own cells' amounts. What could not be moved is left in the moves. Collective, like the next.
  void apply(std::vector<double> &moves, std::vector<double> &amounts) const;

  /// The limiter does not count on what leaves a cell to make room for what enters. So where much passes
  /// through, this applies it again and again.
  void apply_in_full(std::vector<double> moves, std::vector<double> &amounts) const;

private:
  const Stencil &stencil_;
  const std::vector<double> &rooms_;
  std::vector<double> highest_;
  std::vector<double> lowest_;
};
} // namespace imbibe
