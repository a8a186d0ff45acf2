#include <imbibe/fixed_grid/richards/newton.h>
#include <imbibe/fixed_grid/time/former_checkpoints.h>
#include <imbibe/fixed_grid/time/step_error.h>
#include <imbibe/ranks.h>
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

/// They were packed by gzip, if that version's deal.II had it.
std::string unpacked(const std::string &text)
{
  const std::vector<char> bytes = from_base64<char>(text);
  const std::string packed(bytes.begin(), bytes.end());
  return packed.rfind("\x1f\x8b\x08", 0) == 0 ? dealii::Utilities::decompress(packed) : packed;
}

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
  const auto leaves = from_base64<FormerLeaf>(saved.get_text("field"));
  const auto [first, last] = Ranks(communicator).even_share(leaves.size());
  for (std::size_t i = first; i < last; ++i)
    stored.keys.push_back(leaves[i].key);
  for (const auto &[name, member] : {std::pair{all_liquid.gain, &FormerLeaf::liquid},
                                     {all_liquid.permeability, &FormerLeaf::permeability},
                                     {all_liquid.potential, &FormerLeaf::potential},
                                     {all_liquid.state, &FormerLeaf::state}})
    std::transform(leaves.data() + first, leaves.data() + last, std::back_inserter(stored.fields[name]),
                   std::mem_fn(member));
  auto grid =
      std::make_unique<AdaptiveGrid>(problem, flux_rules(), restored_window(saved), stored, communicator);
  if (problem.materials.is_moist()) {
    grid->refine_far_field();
    add_undisturbed(undisturbed_at(time, *grid, problem, times), *grid->substrate(), grid->fields());
  }
  return grid;
}

/// It has the number of leaves in each part, for each rank in turn.
Record resting_of_former_version(const Record &saved, MPI_Comm communicator)
{
  constexpr std::size_t summary_size = 112;
  constexpr std::size_t leaf_size = 24;
  Record resting;
  if (!saved.has("resting tiles"))
    return resting;
  resting.set_text("resting tiles", saved.get_text("resting tiles"));
  const std::size_t n_parts = from_base64<char>(saved.get_text("resting tiles")).size() / summary_size;
  const auto counts = from_base64<std::int32_t>(saved.get_text("resting counts"));
  std::vector<std::int32_t> parts;
  for (std::size_t i = 0; i < counts.size(); ++i)
    parts.insert(parts.end(), counts[i], static_cast<std::int32_t>(i % n_parts));
  const auto [first, last] = Ranks(communicator).even_share(parts.size());
  resting.set_array("resting parts", std::vector(parts.data() + first, parts.data() + last));
  resting.set_share(
      "resting leaves",
      {leaf_size,
       unpacked(saved.get_text("resting leaves")).substr(first * leaf_size, (last - first) * leaf_size)});
  return resting;
}
} // namespace imbibe
