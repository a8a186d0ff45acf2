#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/solute/dispersion.h>
#include <imbibe/fixed_grid/solute/openings.h>
#include <imbibe/fixed_grid/solute/rate_spectrum.h>
#include <imbibe/fixed_grid/solute/transport.h>
#include <imbibe/interrupted.h>

#include <utility>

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

/// The rooms change evenly through the step, as the mean flows have it.
class Transport
{
public:
  Transport(const Holding &holding, const AcceptedStep &step, const Passage &passage, Fields &fields)
      : holding_(holding), solute_(holding.solute), step_(step), cells_(step.substrate.cells()),
        fields_(fields), amounts_(counted_amounts()),
        first_rooms_(holding.rooms(step.substrate, step.at_start[all_liquid.gain])),
        last_rooms_(holding.rooms(step.substrate, fields[all_liquid.gain])), openings_(passage.openings),
        currents_(passage.currents), stencil_(cells_, wet_cells()), advection_(stencil_, currents_),
        steepness_(holding, step.plumes, step.controls, fields, amounts_, first_rooms_,
                   feeds_among(openings_, solute_.inflow.mean(step.times.start, step.times.end)))
  {
    const std::vector<double> diffusion = mean_diffusion();
    find_rates(diffusion);
    if (solute_.longitudinal + solute_.transverse + solute_.diffusivity > 0)
      dispersion_.emplace(
          stencil_, currents_,
          Mixing{solute_.longitudinal, solute_.transverse, diffusion, {1, 1, solute_.scales.stretch}});
  }

  void run()
  {
    const double whole = step_.times.length();
    Substep substep{0, {}, first_rooms_};
    for (double done = 0, spread = 0; done < 1;) {
      Interrupter::heed();
      substep.first_rooms = substep.last_rooms;
      const Paces paces = paces_at(substep.first_rooms);
      const double count = std::ceil((1 - done) * paces.substeps - 1e-6);
      const double next = count > 1 ? done + (1 - done) / count : 1;
      substep.length = (next - done) * whole;
      for (std::size_t i = 0; i < first_rooms_.size(); ++i)
        substep.last_rooms[i] = (1 - next) * first_rooms_[i] + next * last_rooms_[i];
      const bool is_due = next == 1 || (2 * next - done - spread) * paces.spreadings > 1 + 1e-6;
      take(substep, step_.times.start + std::exchange(done, next) * whole,
           is_due ? (next - std::exchange(spread, next)) * whole : 0);
    }
  }

private:
  struct Rates
  {
    double by_flow = 0;
    double by_diffusion = 0;
    double by_dispersion = 0;
  };

  /// How many of each the whole step would take.
  struct Paces
  {
    double substeps;
    double spreadings;
  };

  std::vector<double> &counted_amounts()
  {
    const std::vector<double> missing = holding_.uncounted(step_.substrate, step_.at_start);
    for (const char *name : {solute_field::held, solute_field::initial})
      std::transform(missing.begin(), missing.end(), fields_[name].begin(), fields_[name].begin(),
                     std::plus<>());
    fields_[solute_field::counted].assign(missing.size(), 1);
    return fields_[solute_field::held];
  }

  std::vector<char> wet_cells() const
  {
    const std::vector<double> gains = cells_.with_ghosts(fields_[all_liquid.gain]);
    std::vector<char> is_wet(gains.size());
    for (std::size_t i = 0; i < gains.size(); ++i)
      is_wet[i] = static_cast<char>(holding_.is_wet(step_.substrate.held[i], gains[i]));
    return is_wet;
  }

  std::vector<double> mean_diffusion() const
  {
    const std::vector<double> &before = step_.at_start[all_liquid.gain];
    std::vector<double> values = fields_[all_liquid.gain];
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = holding_.diffusion(step_.substrate.held[i], cells_.held[i], (before[i] + values[i]) / 2);
    return cells_.with_ghosts(std::move(values));
  }

  /// At which the flow, diffusion and dispersion renew each cell. One that is smaller than the solute would
  /// ever have it counts as that size: half the largest that it accepts, as cells are halved.
  void find_rates(const std::vector<double> &diffusion)
  {
    const double dispersivity = std::max(solute_.longitudinal, solute_.transverse);
    rates_.resize(cells_.n_owned());
    for (int i = 0; i < cells_.n_owned(); ++i)
      if (const GridCell &cell = cells_.held[i]; currents_.outflows[i] + diffusion[i] > 0) {
        const double room =
            holding_.paced_room(step_.substrate.held[i], (first_rooms_[i] + last_rooms_[i]) / 2);
        const double size = std::max(cell.size[0], steepness_.finest(i) / 2);
        const double by_flow = currents_.outflows[i] / room * cell.size[0] / size;
        rates_[i] = {by_flow, diffusion[i] * cell.volume / (room * square(size)),
                     by_flow * dispersivity / size};
      }
  }

  /// A crust is steep, but changes only as the flow does, which the liquid's steps follow. So a few are
  /// enough, unless the step is long beside the time so far.
  double most_spreadings() const
  {
    const auto [start, end] = step_.times;
    return start > 0 ? steepness_.controls().spreadings * end / start : RateSpectrum::most;
  }

  /// As the solute now lies.
  Paces paces_at(const std::vector<double> &rooms) const
  {
    const double whole = step_.times.length();
    const double share = share_of_spreading / std::exp2(step_.controls.refinement);
    const std::vector<double> jumps = steepness_.jumps(amounts_, rooms);
    RateSpectrum by_flow;
    RateSpectrum by_spreading;
    for (std::size_t i = 0; i < jumps.size(); ++i)
      if (const Rates &rates = rates_[i]; jumps[i] > 0 && rates.by_flow + rates.by_diffusion > 0) {
        const double area = front_area(cells_.held[i], jumps[i]);
        const double carrying = rates.by_flow * std::min(1., jumps[i] / telling_jump) / largest_courant;
        const double need = std::min(square(jumps[i]) / share, 1 / least_diffusion_number);
        by_flow.add(whole * carrying, area);
        // Dispersion goes with the flow, and needs no substeps of its own.
        by_spreading.add(
            whole * std::max(need * rates.by_diffusion, std::min(need * rates.by_dispersion, carrying)),
            area);
      }
    MPI_Comm ranks = cells_.communicator();
    const double spreadings = std::min(by_spreading.exceeded_by(outrun_share, ranks), most_spreadings());
    const double by_decay = on_any_rank(!openings_.empty(), ranks)
                                ? std::min(whole * solute_.decay_rate / share_of_decay, RateSpectrum::most)
                                : 0;
    return {std::max({by_flow.exceeded_by(outrun_share, ranks), spreadings, by_decay}), spreadings};
  }

  /// The solute is spread for the time since it last was, or not yet.
  void take(const Substep &substep, double start, double spreading_time)
  {
    const double inflow = solute_.inflow.mean(start, start + substep.length);
    std::vector<double> supplied(amounts_.size());
    for (const Opening &opening : openings_)
      supplied[opening.cell] +=
          substep.length * std::max(0., opening.inflow) * opening.concentration.value_or(inflow);

    decay(substep.length / 2);
    const std::vector<double> released = advection_.carry(substep, supplied, amounts_);
    if (dispersion_ && spreading_time > 0)
      dispersion_->spread(spreading_time, substep.last_rooms, amounts_);
    decay(substep.length / 2);

    for (const auto &[cell, flow, concentration, ledger, sign] : openings_)
      fields_[ledger][cell] +=
          sign * substep.length * flow * (flow > 0 ? concentration.value_or(inflow) : released[cell]);
  }

  void decay(double time)
  {
    const double share = -std::expm1(-solute_.decay_rate * time);
    std::vector<double> &decayed = fields_[solute_field::decayed];
    for (std::size_t i = 0; i < amounts_.size() && share > 0; ++i) {
      decayed[i] += share * amounts_[i];
      amounts_[i] *= 1 - share;
    }
  }

  const Holding &holding_;
  const Solute &solute_;
  const AcceptedStep &step_;
  const Cells &cells_;
  Fields &fields_;
  std::vector<double> &amounts_;
  std::vector<double> first_rooms_;
  std::vector<double> last_rooms_;
  const std::vector<Opening> &openings_;
  const Currents &currents_;
  Stencil stencil_;
  Advection advection_;
  Steepness steepness_;
  std::optional<Dispersion> dispersion_;
  std::vector<Rates> rates_;
};
} // namespace

void transport(const Holding &holding, const AcceptedStep &step, Fields &fields)
{
  Transport(holding, step, passage_in(step, holding), fields).run();
}
} // namespace imbibe
