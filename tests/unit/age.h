// A carried field that the program does not have, in one file.
#pragma once

#include <imbibe/collective.h>
#include <imbibe/fixed_grid/richards/liquid.h>
#include <imbibe/fixed_grid/richards/process.h>
#include <imbibe/fixed_grid/richards/substrate.h>

namespace imbibe
{
/// How long the liquid has been in the pores, times its volume. It moves with the liquid, downstream.
class Age : public Process
{
public:
  Fields::Rules fields(const Materials & /*materials*/) const override
  {
    return {{"age", FieldRule::Kind::amount}, {"aged liquid", FieldRule::Kind::amount}};
  }

  void follow(const AcceptedStep &step, Fields &fields) const override
  {
    constexpr int sweeps = 40;
    const Cells &cells = step.substrate.cells();
    const std::vector<double> &liquid = fields[all_liquid.gain];
    std::vector<double> &amounts = fields["age"];
    for (int i = 0; i < cells.n_owned(); ++i)
      amounts[i] += step.times.length() * (fields["aged liquid"][i] + liquid[i]) / 2;
    fields["aged liquid"] = liquid;

    // Backward Euler, by Jacobi's iteration. The last pass conserves it, however far that has got.
    std::vector<double> mixed = cells.with_ghosts(liquid);
    for_flows(step, [&](int from, int /*to*/, double volume) { mixed[from] += volume; });
    cells.halo.fill_ghosts(mixed);
    std::vector<double> ages(cells.n_held());
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      std::vector<double> gathered = cells.with_ghosts(amounts);
      for_flows(step, [&](int from, int to, double volume) { gathered[to] += volume * ages[from]; });
      for (int i = 0; i < cells.n_owned(); ++i)
        ages[i] = mixed[i] > 0 ? gathered[i] / mixed[i] : 0;
      cells.halo.fill_ghosts(ages);
    }
    amounts.resize(cells.n_held());
    for_flows(step, [&](int from, int to, double volume) {
      amounts[from] -= volume * ages[from];
      amounts[to] += volume * ages[from];
    });
    amounts.resize(cells.n_owned());
  }

  Row columns(const Substrate &substrate, const Fields &fields,
              const RestingAmounts & /*resting*/) const override
  {
    const Cells &cells = substrate.cells();
    std::vector<double> sums(3);
    for (int i = 0; i < cells.n_owned(); ++i) {
      sums[0] += fields[all_liquid.gain][i];
      sums[1] += fields["age"][i];
      sums[2] -= fields["age"][i] * cells.held[i].centre[2];
    }
    sum_over_ranks(sums, cells.communicator());
    return {{"mean_age", sums[1] / sums[0]}, {"depth_of_age", sums[2] / sums[1]}};
  }

private:
  template <typename Visit>
  static void for_flows(const AcceptedStep &step, const Visit &visit)
  {
    const std::vector<Link> &links = step.substrate.cells().links;
    for (std::size_t i = 0; i < links.size(); ++i) {
      const double volume = step.times.length() * step.link_flows[i];
      visit(volume > 0 ? links[i].from : links[i].to, volume > 0 ? links[i].to : links[i].from,
            std::abs(volume));
    }
  }
};
} // namespace imbibe
