#include <imbibe/errors.h>
#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/fixed_grid/time/former_checkpoints.h>
#include <imbibe/fixed_grid/time/step_error.h>
#include <imbibe/text/base64.h>

namespace imbibe
{
namespace
{
/// Its values count from what the soil would have held without the reservoir, which was not stored.
struct FormerLeaf
{
  LeafKey key;
  double liquid;
  double permeability;
  double potential;
  double state;
};
static_assert(sizeof(FormerLeaf) == 48);

Liquid undisturbed_at(double end_time, AdaptiveGrid &grid, const GridProblem &problem, PhaseTimes &times)
{
  constexpr double first_share = 1e-4;
  constexpr double growth = 1.25;
  Liquid liquid = undisturbed_liquid.in(grid.fields());
  GridStep step{0, first_share * end_time, {}, {}, boundaries_among(problem.processes)};
  for (double last = 0; step.start_time < end_time;) {
    Core core;
    step.length = std::min(step.length, end_time - step.start_time);
    step.bdf2_weight = last > 0 ? step.length / (step.length + last) : 0;
    try {
      liquid = solve_step(*grid.substrate(), liquid, step, 0, {1e-10}, core, times).liquid;
      step.start_time = step.length < end_time - step.start_time ? step.start_time + step.length : end_time;
      last = step.length;
      step.length *= growth;
    } catch (const StageFailure &) {
      if ((step.length /= 4) < square(first_share) * end_time)
        throw;
    }
  }
  return liquid;
}

/// What the reservoir gave is kept exactly, and a cell that was full stays so.
void add_undisturbed(Liquid without, const Substrate &substrate, Fields &fields)
{
  Liquid all = all_liquid.in(fields);
  for (std::size_t i = 0; i < all.gain.size(); ++i) {
    const CellMaterial &material = substrate.held[i];
    const Retention &curve = substrate.curve(i);
    const double room = material.storage * (1 - material.initial.saturation);
    const bool is_disturbed = all.gain[i] != 0;
    all.permeability[i] += without.permeability[i];
    all.potential[i] += without.potential[i];
    all.state[i] += without.state[i];
    const bool is_full = material.initial_state + all.state[i] >= curve.saturated_state();
    if (is_disturbed && (is_full || all.gain[i] + without.gain[i] > room))
      without.gain[i] = room - all.gain[i];
    all.gain[i] += without.gain[i];
    if (is_disturbed && !is_full)
      all.state[i] = curve.state_holding(material.initial.saturation + all.gain[i] / material.storage) -
                     material.initial_state;
  }
  all_liquid.put(std::move(all), fields);
  undisturbed_liquid.put(std::move(without), fields);
}
} // namespace

std::unique_ptr<AdaptiveGrid> grid_of_former_version(const Record &saved, double time,
                                                     const GridProblem &problem, MPI_Comm communicator,
                                                     PhaseTimes &times)
{
  StoredGrid stored{saved.number("box")};
  for (const FormerLeaf &leaf : from_base64<FormerLeaf>(saved.get_text("field"))) {
    stored.keys.push_back(leaf.key);
    stored.fields[all_liquid.gain].push_back(leaf.liquid);
    stored.fields[all_liquid.permeability].push_back(leaf.permeability);
    stored.fields[all_liquid.potential].push_back(leaf.potential);
    stored.fields[all_liquid.state].push_back(leaf.state);
  }
  auto grid =
      std::make_unique<AdaptiveGrid>(problem, flux_rules(), restored_window(saved), stored, communicator);
  if (problem.materials.is_moist()) {
    grid->refine_far_field();
    add_undisturbed(undisturbed_at(time, *grid, problem, times), *grid->substrate(), grid->fields());
  }
  return grid;
}
} // namespace imbibe
