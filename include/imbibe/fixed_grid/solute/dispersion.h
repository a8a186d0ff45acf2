#pragma once

#include <imbibe/fixed_grid/solute/advection.h>
#include <imbibe/linear/split_solver.h>

namespace imbibe
{
/// What sets the tensor of dispersion, which is that of the true medium and not of the stretched one.
struct Mixing
{
  double longitudinal; ///< The dispersivities.
  double transverse;
  std::vector<double> diffusion; ///< The content times the diffusivity in the pores, in each cell held.
  Place stretches;               ///< Of each axis; see Scales.
};

/// Spreads a solute by dispersion and diffusion. A backward Euler step along the links keeps it within its
/// range. The tensor's other terms are a correction to that.
class Dispersion
{
public:
  /// The stencil must outlive it.
  Dispersion(const Stencil &stencil, const Currents &currents, const Mixing &mixing);

  /// Given the rooms of the cells held, and the own cells' amounts. Collective; throws StageFailure.
  void spread(double time, const std::vector<double> &rooms, std::vector<double> &amounts);

private:
  /// A pair's flow of solute, for a unit drop in the concentration and for a unit gradient across the pair.
  struct Conduit
  {
    double conductance;
    Place across;
  };

  std::vector<double> changes_in(double time, const std::vector<double> &rooms,
                                 const std::vector<double> &first);
  std::vector<double> cross_moves(double time, const std::vector<double> &last) const;

  const Stencil &stencil_;
  const Cells &cells_;
  std::vector<Conduit> conduits_;
  SparseRows matrix_; ///< Only its diagonal changes.
  std::vector<double> conductance_sums_;
  Core core_;
};
} // namespace imbibe
