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
double total_of(const std::vector<double> &own, const Cells &cells)
{
  return sum_over_ranks(std::accumulate(own.begin(), own.end(), 0.), cells.communicator());
}

class CarriedSolute : public Process
{
public:
  explicit CarriedSolute(const GridProblem &problem)
      : holding_(problem), probes_(problem.probes),
        has_end_(std::isfinite(holding_.solute.reach) ||
                 (problem.domain.is_column() && std::isfinite(problem.domain.depth)))
  {}

  Fields::Rules fields(const Materials &materials) const override { return holding_.rules(materials); }
  void follow(const AcceptedStep &step, Fields &fields) const override { transport(holding_, step, fields); }
  double next_event(double time) const override { return holding_.solute.inflow.next_jump(time); }

  double longest_step(Interval step, double change) const override
  {
    return holding_.solute.inflow.longest_step(step.start, step.length(), change);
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

  Row columns(const Substrate &substrate, const Fields &fields) const override
  {
    const Cells &cells = substrate.cells();
    const double unit = holding_.solute.scales.liquid_volume();
    const auto total = [&](const char *name) { return total_of(fields[name], cells); };
    const double entered = total(solute_field::entered);
    const double drained = total(solute_field::drained);
    const double decayed = total(solute_field::decayed);
    const double initial = total(solute_field::initial);
    const double sunk = total(solute_field::sunk);
    const double turnover = initial + std::abs(entered) + std::abs(drained) + std::abs(sunk);
    const double defect = total(solute_field::held) + drained + decayed + sunk - initial - entered;

    Row row = state_columns(substrate, holding_.amounts(substrate, fields), fields[all_liquid.gain]);
    row.insert(row.begin(), {"solute_entered", entered * unit});
    row.insert(row.begin() + 2, {"solute_drained", drained * unit});
    row.insert(row.end(), {{"solute_decayed", has_end_ ? decayed * unit : std::nan("")},
                           {"solute_defect", turnover > 0 ? defect / turnover : 0}});
    return row;
  }

  Row first_columns(const Substrate &substrate, const Fields &fields) const override
  {
    return state_columns(substrate, fields[solute_field::initial],
                         std::vector<double>(substrate.cells().n_owned()));
  }

  Shown shown(const Substrate &substrate, const Fields &fields) const override
  {
    const Cells &cells = substrate.cells();
    const std::vector<double> amounts = holding_.amounts(substrate, fields);
    std::vector<double> per_volume(amounts.size());
    for (std::size_t i = 0; i < amounts.size(); ++i)
      if (cells.held[i].volume > 0)
        per_volume[i] = amounts[i] * holding_.solute.scales.porosity / cells.held[i].volume;
    return {{"concentration", concentrations(substrate, amounts, fields[all_liquid.gain])},
            {"solute", cells.with_ghosts(std::move(per_volume))}};
  }

private:
  /// Of the cells held; 0 where they are dry.
  std::vector<double> concentrations(const Substrate &substrate, std::vector<double> amounts,
                                     const std::vector<double> &gains) const
  {
    for (std::size_t i = 0; i < amounts.size(); ++i) {
      const CellMaterial &material = substrate.held[i];
      amounts[i] = holding_.is_wet(material, gains[i]) ? amounts[i] / holding_.room(material, gains[i]) : 0;
    }
    return substrate.cells().with_ghosts(std::move(amounts));
  }

  /// Those that need no history.
  Row state_columns(const Substrate &substrate, const std::vector<double> &amounts,
                    const std::vector<double> &gains) const
  {
    const Cells &cells = substrate.cells();
    const Scales &scales = holding_.solute.scales;
    std::vector<double> moments(amounts.size());
    for (std::size_t i = 0; i < amounts.size(); ++i)
      moments[i] = -amounts[i] * cells.held[i].centre[2];
    const double held = has_end_ ? total_of(amounts, cells) : std::nan("");
    Row row{{"solute_held", held * scales.liquid_volume()},
            {"solute_depth", held == 0 ? 0 : total_of(moments, cells) / held * scales.depth()}};
    if (probes_.empty())
      return row;

    const std::vector<double> values = concentrations(substrate, amounts, gains);
    const double largest = max_over_ranks(
        values.empty() ? 0 : *std::max_element(values.begin(), values.end()), cells.communicator());
    const std::vector<double> read = values_at(probes_, substrate, values);
    for (std::size_t i = 0; i < read.size(); ++i)
      row.emplace_back("concentration_" + std::to_string(i + 1), std::clamp(read[i], 0., largest));
    return row;
  }

  Holding holding_;
  std::vector<Place> probes_;
  bool has_end_; ///< If not, the body holds an infinite amount.
};
} // namespace

std::shared_ptr<const Process> carried_solute(const GridProblem &problem)
{
  return std::make_shared<CarriedSolute>(problem);
}
} // namespace imbibe
