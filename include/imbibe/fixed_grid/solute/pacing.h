#pragma once

#include <imbibe/fixed_grid/solute/openings.h>

namespace imbibe
{
/// How many of each a whole step of the liquid would take.
struct Paces
{
  double substeps;
  double spreadings; ///< No more than those.
};

/// How often a solute must be carried and spread within a step. All is collective.
class Pacing
{
public:
  /// The substep is the whole step, and the diffusion is that of Mixing.
  Pacing(const Holding &holding, const AcceptedStep &step, const Passage &passage, Steepness steepness,
         const Substep &whole, const std::vector<double> &diffusion);

  /// As the solute now lies; see Steepness::jumps().
  Paces at(const std::vector<double> &amounts, const std::vector<double> &rooms) const;

private:
  /// How often in the step each renews a cell.
  struct Rates
  {
    double by_flow = 0;
    double by_diffusion = 0;
    double by_dispersion = 0;
  };

  const Cells &cells_;
  Steepness steepness_;
  double share_of_spreading_;
  double most_spreadings_;
  double least_substeps_;
  std::vector<Rates> rates_;
};
} // namespace imbibe
