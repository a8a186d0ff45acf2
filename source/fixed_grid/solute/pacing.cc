#include <imbibe/fixed_grid/solute/pacing.h>
#include <imbibe/fixed_grid/solute/rate_spectrum.h>

namespace imbibe
{
namespace
{
// A substep takes the solute across this share of a cell, wherever it jumps by at least so much.
constexpr double largest_courant = 0.9;
constexpr double telling_jump = 0.003;

/// It lasts at most this share of the time of decay, if new solute may come.
constexpr double share_of_decay = 0.2;

/// The solute is spread once in this share of the time in which a slope evens out, at Refinement 0; but no
/// more often than two cells do.
constexpr double share_of_spreading = 0.005;
constexpr double least_diffusion_number = 0.5;

/// So much of the fronts' area may be too fast for the substeps. The flow through a small inlet would
/// otherwise rule.
constexpr double outrun_share = 0.05;

/// A crust is steep, but changes only as the flow does, which the liquid's steps follow. So a few are enough,
/// unless the step is long beside the time so far.
double most_spreadings(Interval step, const SoluteControls &controls)
{
  return step.start > 0 ? controls.spreadings * step.end / step.start : RateSpectrum::most;
}
} // namespace

Pacing::Pacing(const Holding &holding, const AcceptedStep &step, const Passage &passage, Steepness steepness,
               const Substep &whole, const std::vector<double> &diffusion)
    : cells_(step.substrate.cells()), steepness_(std::move(steepness)),
      share_of_spreading_(share_of_spreading / std::exp2(step.controls.refinement)),
      most_spreadings_(most_spreadings(step.times, steepness_.controls())),
      least_substeps_(
          on_any_rank(!passage.openings.empty(), cells_.communicator())
              ? std::min(whole.length * holding.solute.decay_rate / share_of_decay, RateSpectrum::most)
              : 0),
      rates_(cells_.n_owned())
{
  const std::vector<double> &outflows = passage.outflows;
  const double dispersivity = std::max(holding.solute.longitudinal, holding.solute.transverse);
  for (int i = 0; i < cells_.n_owned(); ++i)
    if (const GridCell &cell = cells_.held[i]; outflows[i] + diffusion[i] > 0) {
      const double room =
          holding.paced_room(step.substrate.held[i], (whole.first_rooms[i] + whole.last_rooms[i]) / 2);
      // No cell counts as smaller than the solute would ever have it: half the largest that it accepts.
      const double size = std::max(cell.size[0], steepness_.finest(i) / 2);
      const double by_flow = whole.length * outflows[i] / room * cell.size[0] / size;
      rates_[i] = {by_flow, whole.length * diffusion[i] * cell.volume / (room * square(size)),
                   by_flow * dispersivity / size};
    }
}

Paces Pacing::at(const std::vector<double> &amounts, const std::vector<double> &rooms) const
{
  const std::vector<double> jumps = steepness_.jumps(amounts, rooms);
  RateSpectrum by_flow;
  RateSpectrum by_spreading;
  for (std::size_t i = 0; i < jumps.size(); ++i)
    if (const Rates &rates = rates_[i]; jumps[i] > 0 && rates.by_flow + rates.by_diffusion > 0) {
      const double area = front_area(cells_.held[i], jumps[i]);
      const double carrying = rates.by_flow * std::min(1., jumps[i] / telling_jump) / largest_courant;
      const double need = std::min(square(jumps[i]) / share_of_spreading_, 1 / least_diffusion_number);
      by_flow.add(carrying, area);
      // Dispersion goes with the flow, and needs no substeps of its own.
      by_spreading.add(std::max(need * rates.by_diffusion, std::min(need * rates.by_dispersion, carrying)),
                       area);
    }
  MPI_Comm ranks = cells_.communicator();
  const double spreadings = std::min(by_spreading.exceeded_by(outrun_share, ranks), most_spreadings_);
  return {std::max({by_flow.exceeded_by(outrun_share, ranks), spreadings, least_substeps_}), spreadings};
}
} // namespace imbibe
