#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/solute/dispersion.h>
#include <imbibe/fixed_grid/solute/pacing.h>
#include <imbibe/fixed_grid/solute/transport.h>
#include <imbibe/interrupted.h>

#include <set>
#include <utility>

namespace imbibe
{
namespace
{
bool has_latecomers(const AcceptedStep &step)
{
  return std::any_of(step.pools.begin(), step.pools.end(),
                     [](const GridPool &pool) { return !pool.latecomers.empty(); });
}

/// The rooms change evenly through the step, as the mean flows have it.
class Transport
{
public:
  Transport(const Holding &holding, const AcceptedStep &step, const Passage &passage, Fields &fields)
      : holding_(holding), solute_(holding.solute), step_(step), cells_(step.substrate.cells()),
        fields_(fields), amounts_(counted_amounts()),
        first_rooms_(holding.rooms(step.substrate, step.at_start[all_liquid.gain])),
        last_rooms_(holding.rooms(step.substrate, fields[all_liquid.gain])), openings_(passage.openings),
        currents_(currents_in(step, passage)), stencil_(cells_, wet_cells()), advection_(stencil_, currents_),
        diffusion_(mean_diffusion()),
        pacing_(holding, step, passage,
                Steepness(holding, step.plumes, step.controls, fields, amounts_, first_rooms_,
                          feeds_among(openings_, solute_.inflow.mean(step.times.start, step.times.end))),
                {step.times.length(), first_rooms_, last_rooms_}, diffusion_)
  {
    if (solute_.longitudinal + solute_.transverse + solute_.diffusivity > 0)
      dispersion_.emplace(
          stencil_, currents_,
          Mixing{solute_.longitudinal, solute_.transverse, diffusion_, {1, 1, solute_.scales.stretch}});
  }

  void run()
  {
    const double whole = step_.times.length();
    Substep substep{0, {}, first_rooms_};
    for (double done = 0, spread = 0; done < 1;) {
      Interrupter::heed();
      substep.first_rooms = substep.last_rooms;
      const Paces paces = pacing_.at(amounts_, substep.first_rooms);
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
  std::vector<double> &counted_amounts()
  {
    const std::vector<double> missing = holding_.uncounted(step_.substrate, step_.at_start);
    for (const char *name : {solute_field::held, solute_field::initial})
      std::transform(missing.begin(), missing.end(), fields_[name].begin(), fields_[name].begin(),
                     std::plus<>());
    std::vector<double> &moments = fields_[solute_field::sampled_moment];
    for (std::size_t i = 0; i < missing.size() && !holding_.solute.initial.is_constant(); ++i)
      if (missing[i] > 0)
        moments[i] += missing[i] * holding_.initial_depth(cells_.held[i], cells_.domain);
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
    if (has_latecomers(step_))
      dilute_by_backflow(substep.length, inflow, released);
    if (dispersion_ && spreading_time > 0)
      dispersion_->spread(spreading_time, substep.last_rooms, amounts_);
    decay(substep.length / 2);

    for (const auto &[cell, flow, concentration, ledger, sign] : openings_)
      fields_[ledger][cell] +=
          sign * substep.length * flow * (flow > 0 ? concentration.value_or(inflow) : released[cell]);
  }

  /// In a step that landings share, the later drops' inlets may take a little liquid back. It is weaker than
  /// their pools, which then have so much less solute to give.
  void dilute_by_backflow(double time, double inflow, const std::vector<double> &released)
  {
    std::set<int> fed;
    std::vector<double> sums(2); // what that liquid lacks, and what the fed cells hold
    for (const Opening &opening : openings_) {
      if (opening.is_inlet() && opening.inflow < 0)
        sums[0] += time * opening.inflow * (released[opening.cell] - opening.concentration.value_or(inflow));
      else if (opening.is_inlet() && fed.insert(opening.cell).second)
        sums[1] += amounts_[opening.cell];
    }
    sum_over_ranks(sums, cells_.communicator());
    const double share = sums[1] > 0 ? std::min(1., sums[0] / sums[1]) : 0;
    for (const int i : fed) {
      fields_[solute_field::entered][i] -= share * amounts_[i];
      amounts_[i] *= 1 - share;
    }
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
  Currents currents_;
  Stencil stencil_;
  Advection advection_;
  std::vector<double> diffusion_;
  Pacing pacing_;
  std::optional<Dispersion> dispersion_;
};
} // namespace

void transport(const Holding &holding, const AcceptedStep &step, Fields &fields)
{
  Transport(holding, step, passage_in(step, holding), fields).run();
}
} // namespace imbibe
