#include <imbibe/collective.h>
#include <imbibe/fixed_grid/results/probes.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/solute/carried_solute.h>
#include <imbibe/fixed_grid/solute/demands.h>
#include <imbibe/fixed_grid/solute/transport.h>

namespace imbibe
{
namespace
{
/// The substeps follow the inflow, so it may change so much more in a step than a supply may, up to this
/// share. A column's steps are cheap, and give its probes their rows.
constexpr double leeway_in_inflow = 3;
constexpr double largest_change_in_inflow = 0.6;

double total_of(const std::vector<double> &own, double resting, const Cells &cells)
{
  return sum_over_ranks(std::accumulate(own.begin(), own.end(), resting), cells.communicator());
}

/// Each of the own cells' amounts times its depth.
std::vector<double> moments_of(std::vector<double> amounts, const Cells &cells)
{
  for (std::size_t i = 0; i < amounts.size(); ++i)
    amounts[i] *= -cells.held[i].centre[2];
  return amounts;
}

/// Whether nothing would happen to it in liquid at rest, but to sink with that.
bool can_rest(const GridProblem &problem)
{
  const Solute &solute = problem.model.solute.value();
  const bool may_sink = problem.model.gravity != 0 && !problem.materials.has_hysteresis();
  return solute.diffusivity == 0 && solute.decay_rate == 0 && solute.reach == 0 &&
         (!may_sink || (solute.retardation == 1 && solute.longitudinal + solute.transverse == 0));
}

/// In a shared step a pool mixes with the drops that are still to land, so they must be alike.
bool has_one_ink(const GridProblem &problem)
{
  const DropPattern &drops = problem.drops;
  return problem.model.solute.value().inflow.is_constant() &&
         std::all_of(drops.begin(), drops.end(),
                     [&](const PatternDrop &drop) { return drop.concentration == drops[0].concentration; });
}

std::set<Shortcut> shortcuts_with_solute(const GridProblem &problem)
{
  std::set<Shortcut> allowed;
  if (can_rest(problem))
    allowed.insert(Shortcut::resting_liquid);
  if (has_one_ink(problem))
    allowed.insert(Shortcut::shared_step);
  if (!problem.model.solute.value().varies_sideways())
    allowed.insert(Shortcut::rim_alone);
  return allowed;
}

RestingAmount amount_in(const RestingAmounts &resting, const char *name)
{
  const auto found = resting.find(name);
  return found == resting.end() ? RestingAmount() : found->second;
}

class CarriedSolute : public Process
{
public:
  explicit CarriedSolute(const GridProblem &problem)
      : holding_(problem), probes_(problem.probes), shortcuts_(shortcuts_with_solute(problem)),
        has_end_(std::isfinite(holding_.solute.reach) ||
                 (problem.domain.is_column() && std::isfinite(problem.domain.depth))),
        leeway_(problem.domain.is_column() ? 1 : leeway_in_inflow)
  {}

  bool allows(Shortcut shortcut) const override { return shortcuts_.count(shortcut) > 0; }
  double spread_by(double time) const override { return 2 * std::sqrt(holding_.solute.diffusivity * time); }
  Fields::Rules fields(const Materials &materials) const override { return holding_.rules(materials); }
  void follow(const AcceptedStep &step, Fields &fields) const override { transport(holding_, step, fields); }
  double next_event(double time) const override { return holding_.solute.inflow.next_jump(time); }

  double longest_step(Interval step, double change) const override
  {
    return holding_.solute.inflow.longest_step(step.start, step.length(),
                                               std::min(largest_change_in_inflow, leeway_ * change));
  }

  double longest_step_after(const AcceptedStep &instant) const override
  {
    return longest_transport(holding_, instant);
  }
  bool sizes_cells() const override { return true; }
  std::vector<double> wanted_sizes(const ComingStep &step) const override
  {
    return sizes_for_transport(holding_, step);
  }

  Row columns(const Substrate &substrate, const Fields &fields, const RestingAmounts &resting) const override
  {
    const Cells &cells = substrate.cells();
    const double unit = holding_.solute.scales.liquid_volume();
    const auto total = [&](const char *name) {
      return total_of(fields[name], amount_in(resting, name).sum, cells);
    };
    const double entered = total(solute_field::entered);
    const double drained = total(solute_field::drained);
    const double decayed = total(solute_field::decayed);
    const double initial = total(solute_field::initial);
    const double sunk = total(solute_field::sunk);
    const double turnover = initial + std::abs(entered) + std::abs(drained) + std::abs(sunk);
    const double defect = total(solute_field::held) + drained + decayed + sunk - initial - entered;

    Row row = state_columns(substrate, holding_.amounts(substrate, fields), fields[all_liquid.gain],
                            amount_in(resting, solute_field::held));
    row.insert(row.begin(), {"solute_entered", entered * unit});
    row.insert(row.begin() + 2, {"solute_drained", drained * unit});
    row.insert(row.end(), {{"solute_decayed", has_end_ ? decayed * unit : std::nan("")},
                           {"solute_defect", turnover > 0 ? defect / turnover : 0}});
    return row;
  }

  Row first_columns(const Substrate &substrate, const Fields &fields) const override
  {
    return state_columns(substrate, fields[solute_field::initial],
                         std::vector<double>(substrate.cells().n_owned()), {});
  }

  /// A cell moves its deposit to its centre, and samples find that deposit's edges only to their spacing.
  Row least_errors(const Substrate &substrate, const Fields &fields) const override
  {
    if (holding_.solute.initial.is_constant() || !has_end_)
      return {};
    const Cells &cells = substrate.cells();
    const auto total = [&](const char *name) { return total_of(fields[name], 0, cells); };
    const double initial = total(solute_field::initial);
    if (initial == 0)
      return {};
    std::vector<double> heights = fields[solute_field::initial];
    for (std::size_t i = 0; i < heights.size(); ++i)
      heights[i] *= cells.held[i].size[2];
    const double spacing = Holding::spacing_of_samples(total_of(heights, 0, cells) / initial);
    const double moment = total_of(moments_of(fields[solute_field::initial], cells), 0, cells);
    const double shift = std::abs(moment - total(solute_field::sampled_moment)) / initial;
    const double thickness = holding_.deposit.thickness();
    const double missed = thickness > 0 ? spacing / thickness : 0;

    const double share = initial / (initial + std::max(0., total(solute_field::entered)));
    const Scales &scales = holding_.solute.scales;
    return {{"solute_depth", share * (shift + spacing / 2) * scales.depth()},
            {"solute_held", share * missed * total(solute_field::held) * scales.liquid_volume()}};
  }

  Shown shown(const Substrate &substrate, const Fields &fields) const override
  {
    const std::vector<double> amounts = holding_.amounts(substrate, fields);
    Shown all = shown_in(substrate.cells().held, substrate.held, amounts, fields[all_liquid.gain]);
    for (auto &[name, values] : all)
      values = substrate.cells().with_ghosts(std::move(values));
    return all;
  }

  Shown shown_at_rest(const std::vector<GridCell> &leaves, const Materials &materials,
                      const Fields &fields) const override
  {
    std::vector<CellMaterial> theirs(leaves.size());
    std::transform(leaves.begin(), leaves.end(), theirs.begin(),
                   [&](const GridCell &leaf) { return materials.of(leaf); });
    return shown_in(leaves, theirs, fields[solute_field::held], fields[all_liquid.gain]);
  }

private:
  /// In the cells that have amounts. The concentration is 0 where they are dry.
  Shown shown_in(const std::vector<GridCell> &cells, const std::vector<CellMaterial> &materials,
                 const std::vector<double> &amounts, const std::vector<double> &gains) const
  {
    std::vector<double> concentrations(amounts.size());
    std::vector<double> per_volume(amounts.size());
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      if (Holding::is_wet(materials[i], gains[i]))
        concentrations[i] = amounts[i] / holding_.room(materials[i], gains[i]);
      if (cells[i].volume > 0)
        per_volume[i] = amounts[i] * holding_.solute.scales.porosity / cells[i].volume;
    }
    return {{"concentration", concentrations}, {"solute", per_volume}};
  }

  /// Those that need no history.
  Row state_columns(const Substrate &substrate, const std::vector<double> &amounts,
                    const std::vector<double> &gains, RestingAmount resting) const
  {
    const Cells &cells = substrate.cells();
    const Scales &scales = holding_.solute.scales;
    const std::vector<double> moments = moments_of(amounts, cells);
    const double held = has_end_ ? total_of(amounts, resting.sum, cells) : std::nan("");
    Row row{
        {"solute_held", held * scales.liquid_volume()},
        {"solute_depth", held == 0 ? 0 : total_of(moments, resting.moment, cells) / held * scales.depth()}};
    if (probes_.empty())
      return row;

    const std::vector<double> values =
        cells.with_ghosts(shown_in(cells.held, substrate.held, amounts, gains).at("concentration"));
    const double largest = max_over_ranks(
        values.empty() ? 0 : *std::max_element(values.begin(), values.end()), cells.communicator());
    const std::vector<double> read = values_at(probes_, substrate, values);
    for (std::size_t i = 0; i < read.size(); ++i)
      row.emplace_back("concentration_" + std::to_string(i + 1), std::clamp(read[i], 0., largest));
    return row;
  }

  Holding holding_;
  std::vector<Place> probes_;
  std::set<Shortcut> shortcuts_;
  bool has_end_; ///< If not, the body holds an infinite amount.
  double leeway_;
};
} // namespace

std::shared_ptr<const Process> carried_solute(const GridProblem &problem)
{
  return std::make_shared<CarriedSolute>(problem);
}
} // namespace imbibe
